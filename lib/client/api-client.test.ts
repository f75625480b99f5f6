import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test } from "vitest";
import { ApiClient } from "./api-client";

async function clientOf(listener: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return new ApiClient({ addr: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, token: "token" });
}

test("a stream can still be aborted after a garbage collection", async () => {
  const client = await clientOf((_, response) => response.write("more to come"));
  const stop = new AbortController();
  const text = (await client.request("GET", "/stream", { signal: stop.signal })).text();
  setFlagsFromString("--expose-gc");
  for (let round = 0; round < 5; round++) await nextTurn().then(() => runInNewContext("gc")());
  stop.abort();
  await expect(text).rejects.toMatchObject({ name: "AbortError" });
});

test("a redirect is not followed", async () => {
  const asked: unknown[] = [];
  const client = await clientOf((request, response) => {
    asked.push(request.url);
    response.writeHead(307, { Location: "/elsewhere" }).end();
  });
  await expect(client.request("GET", "/here")).rejects.toThrow("answered with status 307");
  expect(asked).toEqual(["/api/v1/here"]);
});
