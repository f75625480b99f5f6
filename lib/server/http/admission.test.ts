import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { signToken } from "@/lib/server/auth/tokens";
import { startCollector } from "@/lib/server/feeds/collector";
import { setRuntime } from "@/lib/server/runtime";
import { signedInAs, testContext } from "@/lib/server/testing/contexts";
import { admission, type RateOptions } from "./admission";
import { listen } from "./listener";
import { protect } from "./protect";

/** The buckets fill only when the test moves the clock. At one request a second, each holds 20. */
function stopClock() {
  const clock = { ms: performance.now() };
  const spy = vi.spyOn(performance, "now").mockImplementation(() => clock.ms);
  onTestFinished(() => spy.mockRestore());
  return clock;
}

async function countAdmitted(times: number, send: (index: number) => Promise<Response>) {
  let admitted = 0;
  for (let index = 0; index < times; index++) {
    const response = await send(index);
    await response.text();
    if (response.status !== 429) admitted++;
  }
  return admitted;
}

/** Answers 200 to whatever is admitted, and leaves the answer to `/stream` open. */
async function limited(options: RateOptions = { rateLimit: 1, anonymousRateLimit: 1 }) {
  const context = await testContext();
  setRuntime({ store: context.store, secure: false, stopping: new AbortController().signal });
  const { session } = await signedInAs(context, "ada", ["editor"]);
  const admit = admission(context.store, options);
  const streams: ServerResponse[] = [];
  const { server, url } = await listen({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => server.close().closeAllConnections());
  server.on("request", async (request, response) => {
    protect(request, response, { secure: false, trustProxy: true });
    if (!(await admit(request, response))) return;
    if (request.url !== "/stream") return response.end();
    streams.push(response);
    response.flushHeaders();
  });
  return {
    streams,
    clock: stopClock(),
    cookie: { cookie: `theme=dark; gatehouse_session=${session.secret}` },
    get: (headers = {}, path = "/") => fetch(new URL(path, url), { headers }),
    newToken: async () => ({
      authorization: `Bearer ${(await signToken(context, { user: "ada", ttlMs: 3_600_000 })).secret}`,
    }),
  };
}

test("a token gets its burst, then a 429 that says when to come back, then its rate", async () => {
  const { get, newToken, clock } = await limited();
  const token = await newToken();
  expect(await countAdmitted(25, () => get(token))).toBe(20);

  const refused = await get(token);
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "1"]);
  const message = expect.stringContaining("1 a second (--rate-limit)");
  expect(await refused.json()).toEqual({ error: { code: "throttled", message } });
  clock.ms += 3500;
  expect(await countAdmitted(5, () => get(token))).toBe(3);
});

test("floods from an address shut out no token or session there, even one that is new to the server", async () => {
  const { get, newToken, cookie } = await limited();
  const flooder = await newToken();
  await countAdmitted(21, () => get(flooder));
  expect(await countAdmitted(30, (index) => get({ authorization: `Bearer made-up-${index}` }))).toBe(20);
  expect(await countAdmitted(30, (index) => get({ cookie: `gatehouse_session=${index}` }))).toBe(20);
  expect([(await get(await newToken())).status, (await get(cookie)).status]).toEqual([200, 200]);
});

test("strangers are counted by address, and in IPv6 by network", async () => {
  const { get } = await limited();
  const from = (address: string) => get({ "x-forwarded-for": address });
  expect(await countAdmitted(25, (index) => from(`2001:db8::${index}`))).toBe(20);
  expect([(await from("2001:db8:0:1::1")).status, (await from("192.0.2.7")).status]).toEqual([200, 200]);
});

test("streams count until they end", async () => {
  const { get, newToken, clock, streams } = await limited();
  const token = await newToken();
  const open = await Promise.all(Array.from({ length: 20 }, () => get(token, "/stream")));
  clock.ms += 60_000;
  expect((await (await get(token)).json()).error.message).toContain("20 open at once");
  const closed = Promise.race(streams.map((stream) => once(stream, "close")));
  await open[0].body.cancel();
  await closed;
  expect((await get(token)).status).toBe(200);
});

test("by default, 500 watchers with one token connect at once", async () => {
  const { get, newToken } = await limited({});
  const token = await newToken();
  const answers = await Promise.all(Array.from({ length: 500 }, () => get(token, "/stream")));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200]));
});

test("a rate of 0 is no limit", async () => {
  const { get } = await limited({ anonymousRateLimit: 0 });
  expect(await countAdmitted(30, () => get())).toBe(30);
});

test("the collector counts its senders apart from strangers, and stores nothing that it refuses", async () => {
  const { store } = await testContext();
  const secret = "s".repeat(32);
  const rates = { rateLimit: 2, anonymousRateLimit: 1 };
  const collector = await startCollector(store, { host: "127.0.0.1", port: 0, secret, ...rates });
  onTestFinished(() => collector.close());
  stopClock();
  const post = (secret: string, ei: number) =>
    fetch(`${collector.url}/ingest/${secret}/events.log`, { method: "POST", body: `{"event":"exec","ei":${ei}}` });

  expect(await countAdmitted(25, (index) => post("guess", index))).toBe(20);
  expect(await countAdmitted(45, (index) => post(secret, index))).toBe(40);
  expect(await store.db.auditEvent.count({ where: { event: "exec" } })).toBe(40);
  expect((await (await post(secret, 0)).json()).error.message).toContain("--ingest-rate-limit");
});
