import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { isPrint } from "@/lib/recording/event";
import { writeStream } from "@/lib/recording/stream/writer";
import { fileOf, terminalSession } from "@/lib/recording/testing/recordings";
import { eventFacets, searchEvents } from "@/lib/server/audit/search";
import { found, importLog, jsonLines } from "@/lib/server/audit/testing/logs";
import type { Context } from "@/lib/server/context";
import { assembleCollected } from "@/lib/server/feeds/assemble";
import { collectEvent } from "@/lib/server/feeds/collect";
import { startCollector } from "@/lib/server/feeds/collector";
import { LogFollower } from "@/lib/server/feeds/log-follower";
import { StorageWatcher } from "@/lib/server/feeds/storage-watcher";
import { startJobs } from "@/lib/server/jobs/runner";
import { indexNow } from "@/lib/server/recordings/index-job";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { openVault } from "@/lib/server/recordings/vault";
import { findBlocks } from "@/lib/server/store/recording-search";
import type { Store } from "@/lib/server/store/store";
import { describeOnEachEngine, temporaryStore } from "@/lib/server/store/testing/stores";
import { writeReport } from "@/lib/server/summaries/reports";
import { testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { removeOldestEvents } from "./events";
import { retentionJobs } from "./jobs";
import { periodInForce, retentionNote, type Periods } from "./period";
import { previewRetention } from "./preview";
import { removeRecordingsBefore } from "./recordings";

const DAY = 86_400_000;
const daysAgo = (days: number) => new Date(Date.now() - days * DAY).toISOString();
const eventually = (check: () => Promise<unknown>) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

function events(count: number, days: number, fields: object) {
  const time = daysAgo(days);
  return Array.from({ length: count }, (_, ei) => ({ ei, time, event: "exec", ...fields }));
}

/** It began `days` ago, and ended `endedDays` ago. */
function session(sid: string, days: number, endedDays = days) {
  const [start, end] = [daysAgo(days), daysAgo(endedDays - 0.001)];
  return terminalSession([`echo marker-${sid}\r\n`], { sid }).map((event) =>
    event.event === "session.end"
      ? { ...event, time: end, session_start: start, session_stop: end }
      : { ...event, time: start },
  );
}

/** As a server that starts with these periods, up to the end of its first pass. */
async function serve(store: Store, periods: Periods) {
  const jobs = startJobs(store, await retentionJobs(store, periods), { pollMs: 20 });
  onTestFinished(jobs.close);
  const later = () => ({
    type: { startsWith: "retention" },
    lease: null,
    runAt: { gt: new Date(Date.now() + 600_000) },
  });
  await eventually(async () => expect(await store.db.job.count({ where: later() })).toBe(Object.keys(periods).length));
  return jobs;
}

const sids = async ({ store }: Context) => (await store.db.recording.findMany()).map(({ sid }) => sid).sort();

async function drain(removals: AsyncIterable<number>) {
  for await (const count of removals) expect(count).toBeLessThanOrEqual(1);
}

describeOnEachEngine((engine) => {
  test("without a period nothing goes", async () => {
    const context = await testContext(engine);
    expect(await retentionJobs(context.store, {})).toEqual([]);
    expect(await context.store.db.job.count()).toBe(0);
    expect(await retentionNote(context.store, "events")).toBeUndefined();
  });

  test("old events leave the log, its index and its facets, and the log says so", async () => {
    const context = await testContext(engine);
    await importLog(context, [
      ...events(3, 29, { user: "both", command: "fresh" }),
      ...events(1200, 31, { user: "both", command: "stale" }),
      ...events(1100, 400, { user: "gone", command: "stale", event: "scp" }),
    ]);
    await addRecording(context, session("old", 400));
    expect(await previewRetention(context, "events", 30 * DAY)).toMatchObject({ expired: 2300, total: 2303 });

    await serve(context.store, { events: 30 * DAY });
    expect(await found(context, { q: "stale" })).toEqual([]);
    expect(await found(context, { q: "fresh" })).toHaveLength(3);
    expect(await eventFacets(context)).toEqual({
      types: ["audit.retention", "exec"].map((value) => ({ value, count: 3 })),
      users: ["both", "system"].map((value) => ({ value, count: 3 })),
    });
    const told = await found(context, { type: "audit.retention" }, "oldest");
    expect(told.map(({ count }) => count)).toEqual([1000, 1000, 300]);
    expect(told[0].oldest.slice(0, 7)).toBe(daysAgo(400).slice(0, 7));
    expect(await retentionNote(context.store, "events")).toBe("Events are kept for 30 days, and then removed.");
    expect(await sids(context)).toEqual(["old"]);
    if (engine === "sqlite")
      expect(await context.store.db.$queryRaw`SELECT rowid FROM "AuditTerms"('stale')`).toEqual([]);
  });

  test("a cursor outlives the events that it has passed, and a removed event's words do not stick to a new one", async () => {
    const context = await testContext(engine);
    const [old] = events(1, 40, { command: "first" });
    await importLog(context, [old]);
    const { cursor } = await searchEvents(context, {}, { order: "arrival", limit: 10 });
    await removeOldestEvents(context.store, { beforeMs: Date.now() - DAY });
    await importLog(context, [{ ...old, command: "second" }]);
    const { rows } = await searchEvents(context, {}, { order: "arrival", limit: 10, cursor });
    expect(rows.map(({ body }) => JSON.parse(body))).toMatchObject([{ count: 1 }, { command: "second" }]);
    expect(await found(context, { q: "first" })).toEqual([]);
    expect(await found(context, { q: "second" })).toHaveLength(1);
  });

  test("a recording goes, by when it ended, with its text, its summary and its blobs", async () => {
    const context = await testContext(engine);
    const { store } = context;
    for (const each of [session("old", 40), session("long", 40, 20), session("new", 2)])
      await addRecording(context, each);
    const old = await store.db.recording.findUniqueOrThrow({ where: { sid: "old" } });
    await writeReport(store, old, { title: "A summary" } as never);
    const summary = { recordingId: old.id, state: "success", digest: old.digest, startedAt: new Date() };
    await store.write(({ db }) =>
      db.summary.upsert({ where: { recordingId: old.id }, create: summary, update: summary }),
    );
    expect(await findBlocks(store, { words: ["marker-old"] })).toHaveLength(1);
    expect(await previewRetention(context, "recordings", 30 * DAY)).toMatchObject({ expired: 1, total: 3 });

    await serve(store, { recordings: 30 * DAY });
    expect(await sids(context)).toEqual(["long", "new"]);
    expect(await findBlocks(store, { words: ["marker-old"] })).toEqual([]);
    expect(await store.db.summary.count({ where: { recordingId: old.id } })).toBe(0);
    const blobs = readdirSync(join(store.dataDir, "recordings")).filter((name) => !name.startsWith("."));
    expect(blobs.sort()).toEqual(["long.playback", "long.tar", "new.playback", "new.tar"]);
    expect(await found(context, { type: "session.recording.delete" })).toMatchObject([
      { sid: "old", user: "system", reason: "retention" },
    ]);
  });

  test("Teleport's own file is left alone, and its watcher does not list it again", async () => {
    const [context, folder] = [await testContext(engine), temporaryFolder()];
    const { store } = context;
    const look = () => new StorageWatcher(store, pathToFileURL(folder).href, () => Date.now() + 60_000).look();
    const save = async (sid: string, days: number) =>
      writeFileSync(join(folder, `${sid}.tar`), await collect(writeStream([session(sid, days)])));
    await save("old", 40);
    await look();
    await indexNow(store, "old");
    expect(await sids(context)).toEqual(["old"]);

    await serve(store, { recordings: 30 * DAY });
    expect(existsSync(join(folder, "old.tar"))).toBe(true);
    await store.write(({ db }) => db.feedFile.deleteMany());
    await save("new", 2);
    await look();
    expect(await sids(context)).toEqual(["new"]);
  });

  test("a followed log and the collector bring back nothing that is past keeping", async () => {
    const [context, folder] = [await testContext(engine), temporaryFolder()];
    const { store } = context;
    await serve(store, { events: 30 * DAY, recordings: 30 * DAY });
    const log = (user: string) => jsonLines([...events(1, 40, { user: "old" }), ...events(1, 2, { user })]);
    writeFileSync(join(folder, "2026-01-01.00:00:00.log"), log("followed"));
    await new LogFollower(store, folder).look();
    const secret = "s".repeat(32);
    const collector = await startCollector(store, { host: "127.0.0.1", port: 0, secret });
    onTestFinished(collector.close);
    const posted = await fetch(`${collector.url}/ingest/${secret}/events.log`, { method: "POST", body: log("posted") });
    expect(posted.status).toBe(200);
    expect((await found(context)).map(({ user }) => user).sort()).toEqual(["followed", "posted"]);

    for (const [sid, days] of [
      ["old", 40],
      ["new", 2],
    ] as const) {
      for (const event of session(sid, days))
        await collectEvent(
          store,
          sid,
          JSON.stringify(isPrint(event) ? { ...event, output: undefined, data: "eA==" } : event),
        );
      await assembleCollected(store, { sid });
    }
    expect(await sids(context)).toEqual(["new"]);
    expect(await store.db.collectedEvent.count()).toBe(0);
  });

  test("a start without a period ends retention, unless another replica has it on", async () => {
    const { store } = await testContext(engine);
    const other = await temporaryStore(store.location());
    const first = await serve(store, { events: 30 * DAY });
    expect(await retentionJobs(other, {})).toEqual([]);
    await eventually(async () => expect(await periodInForce(other, "events")).toBe(30 * DAY));
    await first.close();
    await retentionJobs(other, {});
    expect(await periodInForce(other, "events")).toBeUndefined();
  });

  test.each([
    [90, 30],
    [30, 90],
  ])("a replica with %i days, beside a newer one with %i, keeps to the longer", async (own, newer) => {
    const context = await testContext(engine);
    const { store } = context;
    await importLog(context, [...events(1, 100, { user: "goes" }), ...events(1, 60, { user: "stays" })]);
    const types = await retentionJobs(store, { events: own * DAY });
    await retentionJobs(store, { events: newer * DAY });
    onTestFinished(startJobs(store, types).close);
    await eventually(async () => expect(await found(context, { type: "exec" })).toMatchObject([{ user: "stays" }]));
    // The newer one never takes the job, as if it had gone.
    await eventually(async () => expect(await periodInForce(store, "events")).toBe(own * DAY));
  });
});

test("a recording whose blob cannot be removed holds up no other, and is finished later with one event", async () => {
  const context = await testContext();
  const { store } = context;
  for (const each of [session("stuck", 50), session("old", 40)]) await addRecording(context, each);
  const storage = Object.getPrototypeOf((await openVault(store)).storage);
  const failing = vi.spyOn(storage, "delete").mockRejectedValueOnce(new Error("the bucket is away"));
  await expect(drain(removeRecordingsBefore(store, Date.now() - DAY))).rejects.toThrow("the bucket is away");
  failing.mockRestore();
  expect(await sids(context)).toEqual(["stuck"]);
  await drain(removeRecordingsBefore(store, Date.now() - DAY));
  expect(await sids(context)).toEqual([]);
  expect(await found(context, { type: "session.recording.delete" })).toHaveLength(2);
});

test("a time of zero is not taken for a great age", async () => {
  const context = await testContext();
  await importLog(context, [{ event: "exec", time: "0001-01-01T00:00:00Z" }, { event: "exec" }, ...events(1, 40, {})]);
  await addRecording(context, fileOf(Buffer.from('{"version":2,"width":80,"height":24}\n[1.5,"o","undated"]\n')));
  await serve(context.store, { events: DAY, recordings: DAY });
  expect(await found(context, { type: "exec" })).toEqual([
    { event: "exec" },
    { event: "exec", time: "0001-01-01T00:00:00Z" },
  ]);
  expect(await sids(context)).toHaveLength(1);
});
