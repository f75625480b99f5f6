import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { request } from "undici";
import { expect, onTestFinished, test, vi } from "vitest";
import { listen } from "@/lib/server/http/listener";
import { setLogWriter } from "@/lib/server/log";
import { Pages } from "./pages";

const TEXT = "<p>Zoë</p>".repeat(500);

async function serving(handle, others = { count: 0, create: vi.fn() }) {
  const pages = new Pages(handle, others);
  const { server, url } = await listen({ host: "127.0.0.1", port: 0 });
  server.on("request", (request, response) => {
    response.setHeader("X-Frame-Options", "DENY");
    void pages.answer(request, response, request.url === "/own");
  });
  onTestFinished(async () => {
    server.closeAllConnections();
    await Promise.all([pages.close(), once(server.close(), "close")]);
  });
  async function get(path = "/", headers = {}) {
    const response = await request(new URL(path, url), { headers });
    return { ...response, bytes: Buffer.from(await response.body.arrayBuffer()) };
  }
  return { pages, get };
}

async function inPieces(request, response) {
  response.statusCode = 404;
  response.setHeader("Vary", "rsc").setHeader("Set-Cookie", ["a=1", "b=2"]).setHeader("X-Seen", request.headers.cookie);
  response.flushHeaders();
  response.write(TEXT.slice(0, 100));
  setImmediate(() => response.end(Buffer.from(TEXT.slice(100))));
}

test.each([
  ["gzip, deflate, br", true],
  ["*", true],
  ["gzip;q=0, br", false],
  [undefined, false],
])("a page arrives whole, with its status and all headers (Accept-Encoding: %s)", async (accepted, gzipped) => {
  const { get } = await serving(inPieces);
  const { statusCode, headers, bytes } = await get("/", { "accept-encoding": accepted, cookie: "who=me" });
  expect([statusCode, String(gzipped ? gunzipSync(bytes) : bytes)]).toEqual([404, TEXT]);
  expect(headers["content-encoding"]).toBe(gzipped ? "gzip" : undefined);
  expect(headers).toMatchObject({
    vary: "rsc, Accept-Encoding",
    "set-cookie": ["a=1", "b=2"],
    "x-seen": "who=me",
    "x-frame-options": "DENY",
  });
});

function logged() {
  const written = vi.fn();
  setLogWriter(written);
  onTestFinished(() => setLogWriter(undefined));
  return () => JSON.stringify(written.mock.calls);
}

test("a page that breaks off is not sent in part", async () => {
  const log = logged();
  const { get } = await serving(async (_request, response) => {
    response.write(TEXT);
    setImmediate(() => response.destroy(new Error("broken")));
  });
  const { statusCode, bytes } = await get();
  expect(statusCode).toBe(500);
  expect(String(bytes)).toContain("This failed to load");
  expect(String(bytes)).not.toContain("Zoë");
  expect(log()).toContain("the page broke off");
});

/** Keeps its thread from idling, as rendering does. */
async function slowly(_request, response) {
  for (const until = performance.now() + 50; performance.now() < until;) await nextTurn();
  response.end("own");
}

function standIn(start = async () => {}) {
  const ending = new AbortController();
  return {
    ended: once(ending.signal, "abort").then(() => {}),
    start,
    idleMs: () => 0,
    close: vi.fn(async () => ending.abort()),
    render: async () => ({ status: 200, headers: {}, body: Buffer.from("other") }),
  };
}

async function renderersOf(get, count, path = "/") {
  const answers = await Promise.all(Array.from({ length: count }, () => get(path)));
  return [...new Set(answers.map(({ bytes }) => String(bytes)))].sort();
}

test("further threads start only for a backlog that they could take, and end when they have long been unused", async () => {
  const create = vi.fn(() => standIn());
  const { get } = await serving(slowly, { count: 2, create, unusedMs: 3000, restartMs: 0 });
  expect([await renderersOf(get, 6), await renderersOf(get, 20, "/own")]).toEqual([["own"], ["own"]]);
  expect(create).not.toHaveBeenCalled();

  expect(await renderersOf(get, 30)).toEqual(["other", "own"]);
  expect(await renderersOf(get, 6, "/own")).toEqual(["own"]);
  expect(create).toHaveBeenCalledTimes(2);

  await vi.waitFor(() => create.mock.results.forEach(({ value }) => expect(value.close).toHaveBeenCalled()), 10_000);
  expect(await renderersOf(get, 6)).toEqual(["own"]);
  expect(await renderersOf(get, 30)).toEqual(["other", "own"]);
});

test("a thread that cannot start is logged, costs no page, and is not started over and over", async () => {
  const log = logged();
  const create = vi.fn(() => standIn(() => Promise.reject(new Error("no memory"))));
  const { get } = await serving(slowly, { count: 1, create });
  expect(await renderersOf(get, 30)).toEqual(["own"]);
  expect(create).toHaveBeenCalledTimes(1);
  expect(create.mock.results[0].value.close).toHaveBeenCalled();
  expect(log()).toContain("no memory");
});

test("a thread stays for as long as it is used, backlog or not", async () => {
  const thread = standIn();
  const { get } = await serving(slowly, { count: 1, create: () => thread, unusedMs: 2000 });
  await renderersOf(get, 30);
  for (const until = performance.now() + 3000; performance.now() < until;) await renderersOf(get, 6);
  expect(thread.close).not.toHaveBeenCalled();
});

test("a thread that has ended gets no more pages, and is replaced after a pause", async () => {
  const create = vi.fn(() => standIn());
  const { get } = await serving(slowly, { count: 1, create, restartMs: 0 });
  expect(await renderersOf(get, 30)).toEqual(["other", "own"]);
  await create.mock.results[0].value.close();
  expect(await renderersOf(get, 6)).toEqual(["own"]);
  expect(await renderersOf(get, 30)).toEqual(["other", "own"]);
  expect(create).toHaveBeenCalledTimes(2);
});
