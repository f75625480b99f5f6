import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Agent, request } from "undici";
import { expect, onTestFinished, test, vi } from "vitest";
import { opensslKeys } from "@/lib/forwarder/testing/keys";
import { isPrint, type SessionEvent } from "@/lib/recording/event";
import { eventToJson } from "@/lib/recording/event-json";
import { EXPECTED, fixture, readAll, RECORDINGS_DIR, terminalSession } from "@/lib/recording/testing/recordings";
import { findLogFiles } from "@/lib/server/audit/log-files";
import { runJobNow } from "@/lib/server/jobs/runner";
import { storedFile } from "@/lib/server/recordings/stored";
import { encryptToKeyFile } from "@/lib/server/recordings/testing/config";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import type { Engine } from "@/lib/server/store/store";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { fixturePath } from "@/lib/testing/fixtures";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { ASSEMBLE_JOB, assemblyProblem, queueQuietSessions } from "./collect";
import { startCollector, type CollectorOptions } from "./collector";
import { StorageWatcher } from "./storage-watcher";
import { eventsIn, importedEvents, importedRecordings, recordingRows } from "./testing/stores";

const SECRET = "s".repeat(32);
const LOGIN = '{"event":"user.login","time":"2026-01-01T00:00:00Z","user":"ann"}';
const plain = fixture("plain");

/** As the handler writes it: a print has its output in base64. */
function asPosted(event: SessionEvent) {
  return isPrint(event)
    ? JSON.stringify({ ...event, output: undefined, data: Buffer.from(event.output).toString("base64") })
    : eventToJson(event);
}

function twiceAndShuffled<T>(items: T[]): T[] {
  let seed = 1;
  const keyed = [...items, ...items].map((item) => ({ item, key: (seed = (seed * 48271) % 2147483647) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

async function collecting(engine: Engine = "sqlite", options: Partial<CollectorOptions> = { secret: SECRET }) {
  const context = await testContext(engine);
  const { store } = context;
  const collector = await startCollector(store, { host: "127.0.0.1", port: 0, ...options });
  onTestFinished(() => collector.close());
  async function post(path: string, body: string, more = {}) {
    const response = await request(`${collector.url}/ingest/${path}`, { method: "POST", body, ...more });
    await response.body.dump();
    return response.statusCode;
  }
  async function postAll(posts: [name: string, body: string][]) {
    const waiting = posts.values();
    const connection = async () => {
      for (const [name, body] of waiting) expect(await post(`${SECRET}/${name}.log`, body)).toBe(200);
    };
    await Promise.all(Array.from({ length: 10 }, connection));
  }
  const postSession = (sid: string, events: SessionEvent[]) =>
    postAll(events.map((event) => [`session.${sid}`, asPosted(event)]));
  async function settle(afterMs = 120_000) {
    await queueQuietSessions(store, new Date(Date.now() + afterMs));
    for (const { key } of await store.db.job.findMany({ where: { type: ASSEMBLE_JOB.name } }))
      await runJobNow(store, ASSEMBLE_JOB, key);
    return recordingRows(store);
  }
  const logins = async () => (await eventsIn(store)).filter(({ event }) => event === "user.login").length;
  return { context, store, collector, post, postAll, postSession, settle, logins };
}

describeOnEachEngine((engine) => {
  test("a real log, posted twice over and out of order, gives what importing it gives", async () => {
    const { store, postAll } = await collecting(engine);
    const own = await eventsIn(store);
    const files = await findLogFiles([fixturePath("cluster/audit")]);
    const lines = files.flatMap(({ path }) => readFileSync(path, "utf8").trimEnd().split("\n"));
    await postAll(twiceAndShuffled(lines).map((line) => ["events", line]));
    const events = await eventsIn(store);
    expect(events.filter(({ uid }) => !own.some((each) => each.uid === uid))).toEqual(
      await importedEvents(fixturePath("cluster/audit")),
    );
  });

  test("events that come after the recording was made are added to it, and change none that it has", async () => {
    const { store, postSession, settle } = await collecting(engine);
    const { events } = await readAll(plain.bytes);
    await postSession(
      plain.sid,
      events.filter((_, index) => index % 2 === 1),
    );
    expect((await settle())[0].damage).toContain("missing");
    const altered = events.map((event, index) =>
      index % 2 === 1 ? { ...event, user: "eve", output: Buffer.from("x") } : event,
    );
    await postSession(plain.sid, altered);
    const whole = await testContext();
    await addRecording(whole, "plain");
    expect(await settle()).toMatchObject([{ digest: (await recordingRows(whole.store))[0].digest, damage: "[]" }]);
    expect(await store.db.collectedEvent.count()).toBe(0);
  });
});

test(
  "real recordings, posted twice over and out of order, give what importing them gives",
  { timeout: 300_000 },
  async () => {
    const { postAll, settle } = await collecting();
    const posts: [string, string][] = [];
    for (const { name, sid } of EXPECTED) {
      for (const event of (await readAll(fixture(name).bytes)).events) posts.push([`session.${sid}`, asPosted(event)]);
    }
    await postAll(twiceAndShuffled(posts));
    expect(await settle()).toEqual(await importedRecordings(RECORDINGS_DIR));
  },
);

test("a recording waits longer for its end than after it, and the audit log's copy of the end is none", async () => {
  const { postAll, postSession, settle } = await collecting();
  const events = terminalSession(["hello"]);
  const sid = events[0].sid as string;
  await postAll([["events", asPosted(events[2])]]);
  await postSession(sid, events.slice(0, 2));
  expect(await settle(5000)).toEqual([]);
  await postSession(sid, events.slice(2));
  expect(await settle(5000)).toMatchObject([{ sid, eventCount: 3, damage: "[]" }]);
});

test("Teleport's own file takes the place of a recording without output, and never the other way round", async () => {
  const { store, postSession, settle } = await collecting();
  const withoutOutput = (await readAll(plain.bytes)).events.filter((event) => !isPrint(event));
  await postSession(plain.sid, withoutOutput);
  expect(await settle()).toMatchObject([{ outputBytes: 0 }]);
  const folder = temporaryFolder();
  writeFileSync(join(folder, `${plain.sid}.tar`), plain.bytes);
  await new StorageWatcher(store, pathToFileURL(folder).href, () => Date.now() + 60_000).look();
  await postSession(plain.sid, withoutOutput);
  expect(await settle()).toMatchObject([{ outputBytes: plain.ptyBytes }]);
  expect(await store.db.collectedEvent.count()).toBe(0);
});

test("where recordings are encrypted, so are the events that wait", async () => {
  const { context, store, postSession, settle } = await collecting();
  await encryptToKeyFile(context);
  const events = terminalSession(["hello"]);
  await postSession(events[0].sid as string, events);
  const parts = (await store.db.collectedEvent.findMany()).map(({ part }) => part);
  expect((await readAll(Buffer.concat(parts))).events).toEqual([]);
  expect(await settle()).toMatchObject([{ encrypted: true, eventCount: 3 }]);
  expect((await readAll(await storedFile(store, await store.db.recording.findFirstOrThrow()))).events).toEqual([]);
});

test("events that name another session are kept, and reported", async () => {
  const { store, postSession, settle } = await collecting();
  await postSession(plain.sid, terminalSession(["hello"]));
  expect(await settle()).toEqual([]);
  expect(await assemblyProblem(store)).toContain("its events are of the session 11111111");
  expect(await store.db.collectedEvent.count()).toBe(3);
});

test("what is of no use is answered 200 and set aside", async () => {
  const { store, collector, postAll } = await collecting();
  const huge = JSON.stringify({ event: "print", time: "2026-01-01T00:00:00Z", data: "A".repeat(3 * 2 ** 20) });
  const bodies = ["{oops", '{"no":"event"}', huge];
  await postAll([
    ...bodies.flatMap((body): [string, string][] => [
      ["events", body],
      [`session.${plain.sid}`, body],
    ]),
    [`session.${plain.sid}`, '{"event":"print","time":"2026-01-01T00:00:00Z","ei":-1}'],
    ["session.not%20an%20id", LOGIN],
  ]);
  const [, path] = /Set aside in (\S+): 8\.$/.exec(collector.status())!;
  expect(readFileSync(join(store.dataDir, path), "utf8")).toContain("{oops\n");
  expect(await store.db.collectedEvent.count()).toBe(0);
});

test("an event that could not be stored is not answered 200", async () => {
  const { store, collector, post } = await collecting();
  vi.spyOn(console, "error").mockImplementationOnce(() => {});
  const write = vi.spyOn(store, "write").mockRejectedValue(new Error("the disk is full"));
  expect(await post(`${SECRET}/events.log`, LOGIN)).toBe(500);
  expect(() => collector.status()).toThrow("the disk is full");
  write.mockRestore();
  expect(await post(`${SECRET}/events.log`, LOGIN)).toBe(200);
  expect(collector.status()).toMatch(/: 1\.$/);
});

test("the secret goes in the path or as a password, and nothing is stored without it", async () => {
  const { post, logins } = await collecting();
  const basic = (password: string) => ({ headers: { authorization: `Basic ${btoa(`handler:${password}`)}` } });
  expect(await post("events.log", LOGIN)).toBe(401);
  expect(await post("wrong/events.log", LOGIN)).toBe(401);
  expect(await post("events.log", LOGIN, basic("wrong"))).toBe(401);
  expect(await post(`${SECRET}/elsewhere`, LOGIN)).toBe(404);
  expect(await logins()).toBe(0);
  expect(await post("events.log", LOGIN, basic(SECRET))).toBe(200);
  expect(await logins()).toBe(1);
});

test("with an authority, only a certificate from it will do", async () => {
  const [own, other] = [opensslKeys("handler", temporaryFolder()), opensslKeys("handler", temporaryFolder())];
  const tls = {
    certFile: join(own, "server.crt"),
    keyFile: join(own, "server-plain.key"),
    clientCaFile: join(own, "ca.crt"),
  };
  const { post, logins } = await collecting("sqlite", { tls });
  function postAs(keys?: string) {
    const pair = keys && { cert: readFileSync(join(keys, "client.crt")), key: readFileSync(join(keys, "client.key")) };
    return post("events.log", LOGIN, {
      dispatcher: new Agent({ connect: { ca: readFileSync(tls.clientCaFile), ...pair } }),
    });
  }
  expect(await postAs()).toBe(401);
  // OpenSSL may end the connection before an answer is read.
  expect(await postAs(other).catch(() => 401)).toBe(401);
  expect(await logins()).toBe(0);
  expect(await postAs(own)).toBe(200);
  expect(await logins()).toBe(1);
});

test("a collector that anyone could post to does not start", async () => {
  await expect(collecting("sqlite", {})).rejects.toThrow("anyone could add events");
  await expect(collecting("sqlite", { secret: "short" })).rejects.toThrow("32 or more");
});
