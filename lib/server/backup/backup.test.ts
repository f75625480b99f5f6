import { randomBytes } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { terminalSession } from "@/lib/recording/testing/recordings";
import { searchEvents } from "@/lib/server/audit/search";
import { clusterJobs } from "@/lib/server/cluster/jobs";
import { PUSH_JOB } from "@/lib/server/cluster/lock-queue";
import type { Context } from "@/lib/server/context";
import { listForwarders } from "@/lib/server/forwarders/status";
import { enqueueJob } from "@/lib/server/jobs/job";
import { lockFeed } from "@/lib/server/locks/feed";
import { removeRecording } from "@/lib/server/recordings/remove";
import { readSessionBytes } from "@/lib/server/recordings/session-reads";
import { FileStorage } from "@/lib/server/recordings/storage/file-storage";
import { INDEX_JOB } from "@/lib/server/recordings/store-recording";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { appendSlice } from "@/lib/server/recordings/uploads/append";
import { completeNow } from "@/lib/server/recordings/uploads/completer";
import { trackSession } from "@/lib/server/recordings/uploads/tracker";
import { joinReplicas } from "@/lib/server/replicas/join";
import { retentionJobs } from "@/lib/server/retention/jobs";
import { periodInForce } from "@/lib/server/retention/period";
import { writeSecret } from "@/lib/server/secrets/vault";
import { TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { describeOnEachEngine, temporaryStore } from "@/lib/server/store/testing/stores";
import { importText, loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { backUp } from "./backup";
import { inspectBackup } from "./inspect";
import { restoreBackup } from "./restore";

const SID = "11111111-2222-4333-8444-555555555555";
const lockOn = (user: string) =>
  `{kind: lock, version: v2, metadata: {name: no-${user}}, spec: {target: {user: ${user}}}}`;
const blobsOf = ({ store }: Context) => readdirSync(join(store.dataDir, "recordings")).sort();
const outputOf = async (context: Context, sid: string) =>
  String(await readSessionBytes(context, sid, { offset: 0, length: 1e6 }));

async function backupOf(context: Context, withKey = false) {
  const path = join(temporaryFolder(), "backup.tar");
  await backUp(context, { withKey, withRecordings: true, write: (archive) => writeFile(path, archive) });
  return path;
}

const restore = async (context: Context, path: string, onEntry?: (name: string) => void) =>
  restoreBackup(context, path, await inspectBackup(path), { replace: true, onEntry });

/** Has `meanwhile` happen just before the backup reads the first blob that matches. */
function beforeReading(pattern: RegExp, meanwhile: () => Promise<unknown>) {
  const { read } = FileStorage.prototype;
  const spy = vi.spyOn(FileStorage.prototype, "read").mockImplementation(async function* (
    this: FileStorage,
    key,
    range,
  ) {
    if (pattern.test(key)) {
      spy.mockRestore();
      await meanwhile();
    }
    yield* read.call(this, key, range);
  });
  onTestFinished(() => spy.mockRestore());
}

describeOnEachEngine((engine) => {
  test("a running server's locks follow a restore, even to a history of the same length", async () => {
    const [context, other] = [await testContext(engine), await testContext(engine)];
    await importText(context, lockOn("alice"));
    await importText(other, lockOn("bob"));
    const feed = lockFeed(context.store);
    const locked = () => ["alice", "bob"].filter((user) => feed.view.index.find({ user }).length > 0);
    await feed.catchUp();
    expect(locked()).toEqual(["alice"]);

    const { liftedLocks } = await restore(context, await backupOf(other));
    await vi.waitFor(() => expect(locked()).toEqual(["bob"]), { timeout: 20_000 });
    expect(liftedLocks).toEqual(["no-alice on user:alice"]);
    expect((await loggedEvents(context)).at(-1)).toMatchObject({ event: "store.restore", lifted_locks: liftedLocks });
  });

  test("a cursor from after the backup skips none of the events that follow the restore", async () => {
    const [lost, fresh] = [await testContext(engine), await testContext(engine)];
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() - 30 * 86_400_000 });
    const path = await backupOf(lost).finally(vi.useRealTimers);
    for (const user of ["a", "b", "c"]) await importText(lost, lockOn(user));
    const { cursor } = await searchEvents(lost, {}, { order: "arrival", cursor: "end", limit: 9 });

    await restore(fresh, path);
    await importText(fresh, lockOn("d"));
    const page = await searchEvents(fresh, {}, { order: "arrival", cursor, limit: 9 });
    expect(page.rows.map(({ body }) => JSON.parse(body).event)).toEqual(["store.restore", "lock.created"]);
    expect(page.rows[0].seq).toBeGreaterThan(2 ** 32);
    const report = JSON.stringify({ cursor, running: false });
    await fresh.store.write(({ db }) =>
      db.forwarder.create({ data: { owner: "", id: "", report, reportedAt: new Date() } }),
    );
    expect(await listForwarders(fresh)).toMatchObject([{ waiting: 2 }]);
    expect((await searchEvents(fresh, {}, { order: "arrival", cursor: "end", limit: 9 })).cursor).toBe(page.cursor);
  });

  test("a restore that fails half way leaves the store as it was", async () => {
    const context = await testContext(engine);
    const path = await backupOf(context);
    await importText(context, lockOn("alice"));
    const before = await loggedEvents(context);
    const failing = restore(context, path, (name) => {
      if (name === "contents.json") throw new Error("the power went");
    });
    await expect(failing).rejects.toThrow("the power went");
    expect(await loggedEvents(context)).toEqual(before);
    await importText(context, lockOn("bob"));
    expect(await context.store.db.lockTarget.count()).toBe(2);
  });

  test("a session that ends during the backup is in it as a recording", async () => {
    const [context, target] = [await testContext(engine), await testContext(engine)];
    const noise = randomBytes(45_000).toString("base64");
    const events = terminalSession([noise, "done"]);
    await trackSession(context, SID, events[0]);
    await appendSlice(context, SID, { batches: [events.slice(0, 2)] });
    beforeReading(/\.slice$/, async () => {
      await appendSlice(context, SID, { batches: [events.slice(2)] });
      await completeNow(context.store, SID);
    });
    await restore(target, await backupOf(context));
    expect(await target.store.db.upload.count()).toBe(0);
    expect(blobsOf(target)).toEqual([`${SID}.tar`]);
    expect(await outputOf(target, SID)).toBe(`${noise}done`);
  });

  test("a session that is still live can be finished after the restore", async () => {
    const [context, target] = [await testContext(engine), await testContext(engine)];
    const noise = randomBytes(45_000).toString("base64");
    const events = terminalSession([noise, "small", "done"]);
    await trackSession(context, SID, events[0]);
    for (const slice of [events.slice(0, 2), events.slice(2, 3)]) await appendSlice(context, SID, { batches: [slice] });
    await restore(target, await backupOf(context));
    await appendSlice(target, SID, { batches: [events.slice(3)] });
    await completeNow(target.store, SID);
    expect(await outputOf(target, SID)).toBe(`${noise}smalldone`);
  });
});

describe.skipIf(!TEST_DATABASE_URL)("beside a running replica on another machine (needs TEST_DATABASE_URL)", () => {
  async function elsewhere() {
    const context = await testContext("postgresql");
    onTestFinished(await joinReplicas(context.store, {}));
    return { ...context, store: await temporaryStore({ ...context.store.location(), dataDir: temporaryFolder() }) };
  }

  test("recordings are not restored to where it could not read them", async () => {
    const [source, target] = [await testContext(), await elsewhere()];
    await addRecording(source, terminalSession(["hello"]));
    await expect(restore(target, await backupOf(source))).rejects.toThrow("keeps recordings in another place");
    expect(await target.store.db.recording.count()).toBe(0);
  });

  test("a key that it does not have is warned of", async () => {
    const [source, target] = [await testContext(), await elsewhere()];
    await source.store.write((tx) => writeSecret(tx, { owner: "oidc/okta", name: "client_secret" }, "hunter2"));
    const { warnings } = await restore(target, await backupOf(source, true));
    expect(warnings).toEqual([expect.stringContaining("does not share a secret key")]);
  });
});

test("the cluster link and retention stay as the servers were started, whatever the backup has", async () => {
  const [linked, plain] = [await testContext(), await testContext()];
  await clusterJobs(linked.store, { path: "tctl" } as never);
  await retentionJobs(linked.store, { events: 90 * 86_400_000 });
  const [ofLinked, ofPlain] = [await backupOf(linked), await backupOf(plain)];
  await restore(linked, ofPlain);
  await restore(plain, ofLinked);

  const jobsAfterLocking = async (context: Context) => {
    await importText(context, lockOn("alice"));
    return (await context.store.db.job.findMany()).map(({ type }) => type).sort();
  };
  expect(await jobsAfterLocking(linked)).toEqual([PUSH_JOB, "cluster.pull", "retention.events"].sort());
  expect(await periodInForce(linked.store, "events")).toBe(90 * 86_400_000);
  expect(await jobsAfterLocking(plain)).toEqual([]);
});

test("a recording that is removed during the backup leaves nothing in the restored store", async () => {
  const [context, target] = [await testContext(), await testContext()];
  for (const sid of ["gone", "kept"]) await addRecording(context, terminalSession([sid], { sid }));
  beforeReading(/^gone\.playback$/, () => removeRecording(context, "gone"));
  const path = await backupOf(context);
  expect(await restore(target, path)).toEqual({ liftedLocks: [], warnings: [] });
  expect(blobsOf(target)).toEqual(["kept.playback", "kept.tar"]);
  expect(await target.store.db.recording.findMany({ select: { sid: true } })).toEqual([{ sid: "kept" }]);
});

test("a recording that is extended during the backup comes with the row that describes it", async () => {
  const [context, target] = [await testContext(), await testContext()];
  const events = terminalSession(["one ", "two"]);
  await addRecording(context, events.slice(0, 2));
  beforeReading(/\.playback$/, () => addRecording(context, events));
  await restore(target, await backupOf(context));
  expect(await target.store.db.recording.findMany()).toEqual(await context.store.db.recording.findMany());
  expect(await outputOf(target, SID)).toBe("one two");
});

test.each([0, 1, 8 * 2 ** 20, 17 * 2 ** 20])("a blob of %i bytes comes back the same", async (size) => {
  const [context, target] = [await testContext(), await testContext()];
  await addRecording(context, terminalSession(["hello"]));
  const storage = ({ store }: Context) => new FileStorage(join(store.dataDir, "recordings"));
  const bytes = randomBytes(size);
  await storage(context).put(`${SID}.tar`, [bytes]);
  await restore(target, await backupOf(context));
  expect((await collect(storage(target).read(`${SID}.tar`))).equals(bytes)).toBe(true);
});

test("a blob that the storage has lost is named, and the rest is restored", async () => {
  const [context, target] = [await testContext(), await testContext()];
  await addRecording(context, terminalSession(["hello"]));
  rmSync(join(context.store.dataDir, "recordings", `${SID}.playback`));
  const { warnings } = await restore(target, await backupOf(context));
  expect(warnings).toEqual([`the backup lacks 1 file of its recordings, such as ${SID}.playback`]);
  expect(await outputOf(target, SID)).toBe("hello");
});

test("a restore is refused while a recording is being indexed", async () => {
  const context = await testContext();
  const path = await backupOf(context);
  await context.store.write(async (tx) => {
    await enqueueJob(tx, { type: INDEX_JOB, key: SID, runAt: new Date(Date.now() + 600_000) });
    await tx.db.job.updateMany({ data: { lease: "held" } });
  });
  await expect(restore(context, path)).rejects.toThrow("a server is indexing a recording");
});

test("a backup that cannot be opened is an error, and no uncaught exception", async () => {
  await expect(inspectBackup(join(temporaryFolder(), "absent.tar"))).rejects.toMatchObject({ code: "ENOENT" });
});
