import { randomBytes } from "node:crypto";
import { createServer, type RequestListener } from "node:http";
import { buffer } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test } from "vitest";
import { listenOnLoopback } from "@/lib/testing/loopback";
import { ApiClient } from "./api-client";

async function clientOf(listener: RequestListener) {
  const server = createServer(listener);
  const port = await listenOnLoopback(server);
  onTestFinished(() => server.close().closeAllConnections());
  return new ApiClient({ addr: `http://127.0.0.1:${port}`, token: "token" });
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

/** Refuses the first two requests unread, as the console does, and keeps the bodies of the rest. */
async function throttling(headers: object = { "Retry-After": "0" }) {
  const seen = { requests: 0, bodies: [] as Buffer[] };
  const client = await clientOf(async (request, response) => {
    const refusal = '{"error":{"code":"throttled","message":"slow down"}}';
    if (++seen.requests <= 2) return void response.writeHead(429, { ...headers }).end(refusal);
    seen.bodies.push(await buffer(request));
    response.end();
  });
  return { client, seen };
}

test("a request that is told to slow down is sent again, after the wait that was asked for", async () => {
  const { client, seen } = await throttling({ "Retry-After": "1" });
  const started = performance.now();
  await client.request("POST", "/locks", { json: { user: "ann" } });
  expect(seen.bodies.map(String)).toEqual(['{"user":"ann"}']);
  expect(performance.now() - started).toBeGreaterThan(2000);
});

test("so is a stream that can be read only once, from its start", async () => {
  const { client, seen } = await throttling();
  const chunks = Array.from({ length: 300 }, () => randomBytes(65_536));
  await client.request("POST", "/events", { body: ReadableStream.from(chunks) });
  expect(seen.bodies.map((body) => body.equals(Buffer.concat(chunks)))).toEqual([true]);
});

test.each([{}, { "Retry-After": "900" }])("a 429 with %j is passed on at once", async (headers) => {
  const { client, seen } = await throttling(headers);
  await expect(client.request("GET", "/locks")).rejects.toMatchObject({ code: "throttled", status: 429 });
  expect(seen.requests).toBe(1);
});

test("the wait ends with the request's signal", async () => {
  const { client } = await throttling({ "Retry-After": "50" });
  const asked = client.request("GET", "/locks", { signal: AbortSignal.timeout(500) });
  await expect(asked).rejects.toMatchObject({ name: "TimeoutError" });
});
