import { once } from "node:events";
import { createServer, request, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { listenOnLoopback } from "@/lib/testing/loopback";
import { protect, type Protection } from "./protect";

/** One request to a server that answers with the request's headers as the pages would see them. */
async function send(protection: Partial<Protection>, method: string, headers: Record<string, string>) {
  const server = createServer((incoming, response) => {
    if (protect(incoming, response, { secure: false, ...protection })) response.end(JSON.stringify(incoming.headers));
  });
  onTestFinished(() => void server.close());
  const port = await listenOnLoopback(server);
  const sent = request({
    host: "127.0.0.1",
    port,
    method,
    agent: false,
    headers: { host: "console.test", ...headers },
  });
  const [response] = (await once(sent.end(), "response")) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, seen: JSON.parse(await text(response)) };
}

test.each<[Record<string, string>, number]>([
  [{ origin: "http://console.test" }, 200],
  [{}, 200],
  [{ origin: "http://other.test" }, 403],
  [{ origin: "http://console.test:8080" }, 403],
  [{ origin: "null" }, 403],
  [{ "sec-fetch-site": "same-site" }, 403],
  [{ origin: "http://other.test", "x-forwarded-host": "other.test" }, 403],
])("a POST with %j gets %d", async (headers, status) => {
  expect((await send({}, "POST", headers)).status).toBe(status);
});

test("behind a proxy that rewrites the host, the public URL is the console's own origin", async () => {
  const protection = { publicUrl: "https://public.test", secure: true };
  const { seen, headers } = await send(protection, "POST", { origin: "https://public.test" });
  expect(seen["x-forwarded-host"]).toBe("public.test");
  expect(headers["strict-transport-security"]).toBeDefined();
  expect((await send(protection, "POST", { origin: "http://console.test" })).status).toBe(403);
});

test("a client's address is taken from a header only when the proxy is trusted", async () => {
  const headers = { "x-forwarded-for": "127.0.0.8, 127.0.0.9", "x-gatehouse-address": "127.0.0.7" };
  expect((await send({}, "GET", headers)).seen["x-gatehouse-address"]).toBe("127.0.0.1");
  expect((await send({ trustProxy: true }, "GET", headers)).seen["x-gatehouse-address"]).toBe("127.0.0.9");
});

test("scripts need a nonce that is new for each response, and that the client cannot choose", async () => {
  const [first, second] = [
    await send({}, "GET", { "x-nonce": "chosen" }),
    await send({}, "GET", { "x-nonce": "chosen" }),
  ];
  expect(first.seen["x-nonce"]).not.toBe(second.seen["x-nonce"]);
  expect(first.headers["content-security-policy"]).toContain(
    `script-src 'self' 'nonce-${first.seen["x-nonce"]}' 'strict-dynamic';`,
  );
});
