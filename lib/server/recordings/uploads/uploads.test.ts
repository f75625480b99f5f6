import { randomBytes } from "node:crypto";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { lockOn } from "@/lib/locks/testing/locks";
import type { SessionEvent } from "@/lib/recording/event";
import { packTar } from "@/lib/recording/formats/tar";
import { encodePart } from "@/lib/recording/stream/writer";
import { fixture, readAll, terminalSession } from "@/lib/recording/testing/recordings";
import { parseLock } from "@/lib/resources/lock";
import type { Context } from "@/lib/server/context";
import { putLocks } from "@/lib/server/locks/testing/stored-locks";
import { listRecordings } from "@/lib/server/recordings/list";
import { MAX_READ_BYTES, readSessionBytes, readSessionEvents } from "@/lib/server/recordings/session-reads";
import { saveRecordingSettings } from "@/lib/server/recordings/settings";
import { storeRecording } from "@/lib/server/recordings/store-recording";
import { encryptToKeyFile } from "@/lib/server/recordings/testing/config";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, loggedEvents, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { appendByTicket, appendSlice } from "./append";
import { closeAbandoned, completeNow } from "./completer";
import { eventOfChunk, eventsOfParts } from "./incoming";
import { listLiveSessions } from "./live";
import { recorderSettings, trackSession } from "./tracker";

const SID = "11111111-2222-4333-8444-555555555555";
const ALL = { after: -1, limit: 1000, withOutput: false };
const EVENTS = terminalSession(["one ", "two ", "three"], { login: "root" });

const post = (context: Context, events: SessionEvent[], last?: boolean) =>
  appendSlice(context, SID, { batches: [events], last });
const output = async (context: Context, offset = 0, length = 1e9) => readSessionBytes(context, SID, { offset, length });
const recordings = async (context: Context) => (await listRecordings(context, {}, { offset: 0, limit: 10 })).items;
const sessionLog = async (context: Context) =>
  (await loggedEvents(context)).filter(({ sid }) => sid === SID).map(({ event }) => event);

async function finish(context: Context, events: SessionEvent[]) {
  await post(context, events);
  await completeNow(context.store, SID);
}

async function lapse({ store }: Context) {
  await store.write(({ db }) => db.upload.updateMany({ data: { expiresAt: new Date(0) } }));
  await closeAbandoned(store);
  await completeNow(store, SID);
}

describeOnEachEngine((engine) => {
  test("slices are read while the session is live, and the same once its end has made it a recording", async () => {
    const context = await testContext(engine);
    await trackSession(context, SID, EVENTS[0]);
    expect(await post(context, EVENTS.slice(0, 2))).toEqual({ last_index: 1, state: "open" });
    await post(context, EVENTS.slice(2, 4));
    const read = async () => {
      const { events, ...rest } = await readSessionEvents(context, SID, { ...ALL, after: 0, limit: 2 });
      return { indexes: events.map(({ ei }) => ei), ...rest, bytes: String(await output(context, 5, 6)) };
    };
    expect(await read()).toEqual({ indexes: [1, 2], more: true, live: true, bytes: "wo thr" });
    expect(await listLiveSessions(context)).toMatchObject([
      { sid: SID, user: "alice", state: "streaming", silent: false },
    ]);
    expect(await recordings(context)).toEqual([]);

    await finish(context, EVENTS.slice(4));
    expect(await read()).toEqual({ indexes: [1, 2], more: true, live: false, bytes: "wo thr" });
    expect(await recordings(context)).toMatchObject([{ sid: SID, eventCount: 5, damage: [] }]);
    expect(await listLiveSessions(context)).toEqual([]);
    expect(await sessionLog(context)).toEqual([
      "session.start",
      "session.recording.access",
      "session.recording.access",
      "session.end",
      "session.upload",
    ]);
  });

  test("repeats change nothing, even at the same moment or after the end, and a gap is refused", async () => {
    const context = await testContext(engine);
    await expect(post(context, EVENTS.slice(1))).rejects.toThrow("event 0 has to come before event 1");
    await Promise.all([2, 3, 2].map((count) => post(context, EVENTS.slice(0, count))));
    await expect(post(context, EVENTS.slice(4))).rejects.toThrow("event 3 has to come before event 4");
    await finish(context, EVENTS.slice(1));
    expect(await post(context, EVENTS)).toEqual({ last_index: 4, state: "stored" });
    await expect(post(context, [{ ...EVENTS[1], ei: 5 }])).rejects.toMatchObject({ code: "already_exists" });
    expect(String(await output(context))).toBe("one two three");
  });

  test("the completer finishes an upload once its tracker lapses, and its recorder may still send the rest", async () => {
    const context = await testContext(engine);
    await post(context, EVENTS.slice(0, 3));
    await closeAbandoned(context.store);
    expect(await listLiveSessions(context)).toMatchObject([{ state: "streaming" }]);
    await lapse(context);
    expect(await recordings(context)).toMatchObject([{ eventCount: 3, damage: [{ code: "no-end" }] }]);
    expect(await sessionLog(context)).toEqual(["session.start", "session.end", "session.upload"]);

    await expect(post(context, EVENTS.slice(3))).rejects.toMatchObject({ code: "refused" });
    await finish(context, EVENTS);
    expect(await recordings(context)).toMatchObject([{ eventCount: 5, damage: [] }]);
  });
});

test("a tracker without events lapses without a recording", async () => {
  const context = await testContext();
  await trackSession(context, SID, EVENTS[0]);
  expect(await listLiveSessions(context)).toMatchObject([{ state: "spooling" }]);
  await lapse(context);
  expect([await listLiveSessions(context), await recordings(context)]).toEqual([[], []]);
});

test("a reader waits for the next event", async () => {
  const context = await testContext();
  await post(context, EVENTS.slice(0, 1));
  const waiting = { untilMs: Infinity, signal: new AbortController().signal };
  const page = readSessionEvents(context, SID, { ...ALL, after: 0 }, waiting);
  await vi.waitFor(async () => expect(await sessionLog(context)).toContain("session.recording.access"), 60_000);
  await post(context, EVENTS.slice(1, 2));
  expect(await page).toMatchObject({ events: [{ ei: 1 }], live: true });
});

test("a call gives 5 MiB at most, and large slices leave nothing behind", async () => {
  const context = await testContext();
  const bytes = randomBytes(MAX_READ_BYTES + 1000);
  const events = terminalSession([bytes]);
  for (const slice of [events.slice(0, 40), events.slice(40, -1)]) await post(context, slice);
  const read = async () => [
    await output(context),
    await output(context, MAX_READ_BYTES),
    await output(context, bytes.length),
  ];
  const live = await read();
  await finish(context, events.slice(-1));
  for (const pieces of [live, await read()]) {
    expect(pieces.map(({ length }) => length)).toEqual([MAX_READ_BYTES, 1000, 0]);
    expect(Buffer.concat(pieces).equals(bytes)).toBe(true);
  }
  expect(readdirSync(join(context.store.dataDir, "recordings"))).toEqual([`${SID}.tar`]);
});

test("a client in JSON need not count offsets, and gives times in any zone", async () => {
  const context = await testContext();
  const print = (ei: number, time: string, text: string) =>
    eventOfChunk({ ei, event: "print", time, data: btoa(text), offset: 99 });
  await post(context, [
    EVENTS[0],
    print(1, "2026-01-01T00:00:01Z", "ab"),
    print(2, "2026-01-01T02:00:01.5+02:00", "c"),
  ]);
  expect((await readSessionEvents(context, SID, { ...ALL, after: 1 })).events).toMatchObject([
    { ci: 1, offset: 2, bytes: 1, ms: 500, time: "2026-01-01T00:00:01.5Z" },
  ]);
});

test.each(["multipart", "db", "kube"])(
  "Teleport's own parts of %s go in as slices and come out unchanged",
  async (name) => {
    const context = await testContext();
    const { sid, bytes } = fixture(name);
    await appendSlice(context, sid, { batches: eventsOfParts(context.store, bytes), last: true });
    await completeNow(context.store, sid);
    expect(await addRecording(context, name)).toMatchObject({ status: "unchanged" });
    expect(await readSessionBytes(context, sid, { offset: 0, length: 1e9 }).then((read) => read.toString("hex"))).toBe(
      (await readAll(bytes)).output.toString("hex"),
    );
  },
);

test("damaged parts, a bad id and events of another session are refused", async () => {
  const context = await testContext();
  const torn = (await encodePart(EVENTS)).subarray(0, -9);
  await expect(appendSlice(context, SID, { batches: eventsOfParts(context.store, torn) })).rejects.toMatchObject({
    code: "invalid",
  });
  await expect(appendSlice(context, "../x", { batches: [EVENTS] })).rejects.toMatchObject({ code: "invalid" });
  await expect(appendSlice(context, "other", { batches: [EVENTS] })).rejects.toThrow("event 0 is of another session");
  expect(await listLiveSessions(context)).toEqual([]);
});

test("slices are encrypted while they wait, and so is their recording if encryption is turned off meanwhile", async () => {
  const context = await testContext();
  await encryptToKeyFile(context);
  await post(context, EVENTS.slice(0, 3));
  const { part } = await context.store.db.uploadSlice.findFirstOrThrow();
  expect((await readAll(part!)).damage).toMatchObject([{ code: "encrypted" }]);
  await saveRecordingSettings(context, { encrypts: false });
  await finish(context, EVENTS.slice(3));
  expect(await recordings(context)).toMatchObject([{ encrypted: true, eventCount: 5 }]);
});

test("an upload outlives a failure of the storage", async () => {
  const context = await testContext();
  const blocker = join(context.store.dataDir, "recordings");
  writeFileSync(blocker, "a file where the folder should be");
  const faults = vi.spyOn(console, "error").mockImplementation(() => {});
  expect(await post(context, EVENTS)).toEqual({ last_index: 4, state: "closed" });
  await vi.waitFor(
    async () => expect(await listLiveSessions(context)).toMatchObject([{ failure: expect.any(String) }]),
    60_000,
  );
  rmSync(blocker);
  await lapse(context);
  faults.mockRestore();
  expect(String(await output(context))).toBe("one two three");
  expect(await recordings(context)).toHaveLength(1);
});

test("access records and sees its own terminal, and nobody else's", async () => {
  const host = await testContext();
  const [alice, bob] = [await signedInAs(host, "alice", ["access"]), await signedInAs(host, "bob", ["access"])];
  const forbidden = { code: "forbidden" };
  await expect(post(bob, EVENTS)).rejects.toMatchObject(forbidden);
  await post(alice, EVENTS.slice(0, 4));
  await expect(post(alice, [{ ...EVENTS[4], participants: ["bob"] }])).rejects.toMatchObject(forbidden);
  await expect(post(alice, [{ ...EVENTS[4], event: "user.login" }])).rejects.toMatchObject(forbidden);
  await expect(post(bob, [{ ...EVENTS[4], user: "bob", participants: [] }])).rejects.toMatchObject({
    code: "already_exists",
  });
  expect([(await listLiveSessions(alice)).length, (await listLiveSessions(bob)).length]).toEqual([1, 0]);
  await expect(output(bob)).rejects.toMatchObject({ code: "not_found" });

  await lapse(host);
  await expect(post(bob, terminalSession(["one ", "two ", "three", "!"], { user: "bob" }))).rejects.toMatchObject(
    forbidden,
  );
  expect(String(await output(alice))).toBe("one two three");
});

test("recording takes a role that reaches nodes or may create sessions, and a deny wins", async () => {
  const host = await testContext();
  const rule = { resources: ["session"], verbs: ["create"] };
  await importText(
    host,
    `kind: role\nversion: v7\nmetadata: {name: mute}\nspec: {deny: {rules: [${JSON.stringify(rule)}]}}`,
  );
  for (const roles of [["auditor"], ["access", "mute"]]) {
    await expect(recorderSettings(await signedInAs(host, roles[0], roles))).rejects.toMatchObject({
      code: "forbidden",
    });
  }
  expect(await post(contextWithRules(host, [rule]), EVENTS.slice(0, 1))).toMatchObject({ state: "open" });
});

test("a where on create holds for the events as well as for the tracker", async () => {
  const where = 'equals(session.user, "alice")';
  const context = contextWithRules(await testContext(), [{ resources: ["session"], verbs: ["create"], where }]);
  await trackSession(context, SID, EVENTS[0]);
  await expect(post(context, [{ ...EVENTS[0], user: "bob" }])).rejects.toMatchObject({ code: "forbidden" });
  expect(await post(context, EVENTS.slice(0, 2))).toMatchObject({ last_index: 1 });
});

test("a lock on the login keeps a session from starting, and that is logged", async () => {
  const context = await testContext();
  await putLocks(
    context,
    parseLock({ kind: "lock", version: "v2", metadata: { name: "l" }, spec: { target: { login: "root" } } }),
  );
  await expect(trackSession(context, SID, EVENTS[0])).rejects.toThrow('lock targeting Login:"root" is in force');
  expect(await sessionLog(context)).toEqual(["session.rejected"]);
});

test("a lock on a role keeps its holder's session from starting, whoever announces it", async () => {
  const context = await testContext();
  await signedInAs(context, "ada", ["access"]);
  await signedInAs(context, "bob", ["auditor"]);
  await putLocks(context, lockOn("l", { role: "access" }));
  const startOf = (user: string) =>
    trackSession(context, user, { ...EVENTS[0], sid: user, user, participants: [user] });
  await expect(startOf("ada")).rejects.toThrow('lock targeting Role:"access" is in force');
  expect(await startOf("bob")).toHaveProperty("ticket");
});

test("a ticket adds to its own session alone, and not once the tracker has lapsed", async () => {
  const context = await testContext();
  const { store } = context;
  const { ticket } = await trackSession(context, SID, EVENTS[0]);
  const { ticket: other } = await trackSession(context, "other", { ...EVENTS[0], sid: "other" });
  const send = (secret: string, count: number) =>
    appendByTicket(store, SID, secret, async () => ({ batches: [EVENTS.slice(0, count)] }));
  await expect(send(other!, 2)).rejects.toMatchObject({ code: "unauthenticated" });
  const { expiresAt } = await store.db.upload.findUniqueOrThrow({ where: { sid: SID } });
  expect(await send(ticket!, 2)).toEqual({ last_index: 1, state: "open" });
  expect(await store.db.upload.findUnique({ where: { sid: SID } })).toMatchObject({ expiresAt });
  await lapse(context);
  await expect(send(ticket!, 3)).rejects.toMatchObject({ code: "unauthenticated" });
});

test("a print that is larger than a page gets a page of its own", async () => {
  const context = await testContext();
  const bytes = MAX_READ_BYTES + 1;
  const common = { sid: SID, time: "2017-05-01T10:00:00Z" };
  const log = [{ event: "session.start" }, { event: "print", offset: 0, bytes }, { event: "session.end" }];
  const members = Object.entries({
    log: Buffer.from(log.map((event) => `${JSON.stringify({ ...common, ...event })}\n`).join("")),
    bytes: Buffer.alloc(bytes, "\r"),
  }).map(([suffix, content]) => ({ name: `${SID}.session.${suffix}`, size: content.length, read: () => [content] }));
  await storeRecording(context.store, { name: `${SID}.tar`, read: () => packTar(members) });
  const page = await readSessionEvents(context, SID, { ...ALL, after: 0, withOutput: true });
  expect(page).toMatchObject({ events: [{ event: "print", bytes }], more: true });
});
