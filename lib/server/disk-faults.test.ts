import { closeSync, existsSync, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { found, importLog } from "@/lib/server/audit/testing/logs";
import { enqueueJob } from "@/lib/server/jobs/job";
import { claimJobs, runClaimed } from "@/lib/server/jobs/lease";
import { captureLog } from "@/lib/server/logging/testing/capture";
import { openStore } from "@/lib/server/store/open";
import type { Store } from "@/lib/server/store/store";
import { describeOnEachEngine, temporaryLocation, temporaryStore } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { diskFaultIn } from "./disk-faults";
import { describeFailure } from "./failure";

const FULL = {
  sqlite: ["PRAGMA max_page_count = 1"],
  postgresql: [
    `CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'kein Platz' USING ERRCODE = 'disk_full'; END $$`,
    ...["AuditEvent", "Job"].map(
      (table) => `CREATE TRIGGER no_room BEFORE INSERT ON "${table}" EXECUTE FUNCTION no_room()`,
    ),
  ],
};
const ROOMY = { sqlite: ["PRAGMA max_page_count = 1000000"], postgresql: ["DROP FUNCTION no_room CASCADE"] };

function run(store: Store, statements: typeof FULL) {
  return store.write(async (tx) => {
    for (const sql of statements[store.engine]) await tx.execute(sql, []);
  });
}

const noSpace = () => Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });

describeOnEachEngine((engine) => {
  test("a full database refuses a change whole and says why, is still read, and recovers", async () => {
    const { entries } = captureLog();
    const context = await testContext(engine);
    const { store } = context;
    await importLog(context, [{ event: "kept" }]);
    const large = "x".repeat(200_000);
    const changes = [
      () => importLog(context, [{ event: "late", large }]),
      () => store.write((tx) => enqueueJob(tx, { type: "late", key: "", input: large })),
    ];

    await run(store, FULL);
    for (const change of changes) {
      expect(await change().catch(describeFailure)).toEqual({
        status: 503,
        failure: { code: "unavailable", message: "the database's disk is full; free some space, then try again" },
      });
    }
    expect(entries().length).toBeLessThan(2);
    expect(await found(context)).toEqual([{ event: "kept" }]);

    await run(store, ROOMY);
    for (const change of changes) await change();
    expect([(await found(context)).length, await store.db.job.count()]).toEqual([2, 1]);
  });

  test("a full disk costs a job no attempt", async () => {
    const { entries } = captureLog();
    const store = await temporaryStore(engine);
    const type = {
      name: "work",
      concurrency: 1,
      timeoutMs: 60_000,
      maxAttempts: 1,
      run: () => Promise.reject(noSpace()),
    };
    await store.write((tx) => enqueueJob(tx, { type: "work", key: "one" }));
    const [row] = await claimJobs(store, type, { leaseMs: 60_000 });
    await runClaimed(store, type, row, { leaseMs: 60_000, stopping: store.closing });
    const error = expect.stringContaining("the disk is full");
    expect(await store.db.job.findMany()).toMatchObject([{ attempts: 0, runAt: expect.any(Date), error }]);
    expect(entries().at(-1)).toMatchObject({
      msg: "job",
      type: "work",
      key: "one",
      outcome: "postponed",
      reason: error,
    });
  });

  test("nothing is written to a store from a newer release, not even a migration that it lacks", async () => {
    const location = await temporaryLocation(engine);
    const store = await temporaryStore(location);
    await store.write(({ db }) => db.$executeRaw`UPDATE "_migrations" SET "name" = '9' || "name"`);
    const files = ["gatehouse.db", "gatehouse.db-wal"].map((name) => join(location.dataDir, name)).filter(existsSync);
    const state = async () => [
      await store.db.$queryRaw`SELECT "name" FROM "_migrations"`,
      files.map((path) => readFileSync(path).toString("base64")),
    ];
    const before = await state();
    await expect(openStore(location)).rejects.toThrow(/newer release of Gatehouse .*; upgrade Gatehouse/);
    expect(await state()).toEqual(before);
  });
});

test.each([
  ["its header", 0],
  ["its tables", 8192],
])("a database with damage in %s is named as the cause, and left as it is", async (_, offset) => {
  const { store } = await testContext();
  const { dataDir } = await temporaryLocation("sqlite");
  const path = join(dataDir, "gatehouse.db");
  await store.db.$executeRawUnsafe("PRAGMA wal_checkpoint(FULL)");
  writeFileSync(path, readFileSync(join(store.dataDir, "gatehouse.db")));
  const file = openSync(path, "r+");
  writeSync(file, Buffer.alloc(readFileSync(path).length - offset, "x"), 0, undefined, offset);
  closeSync(file);
  const before = readFileSync(path);

  const { exitCode, stderr } = await runCommand(["get", "roles", "--data-dir", dataDir]);
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^ERROR: .*is damaged; .*gatehouse restore.*\n$/)]);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test("a data directory that cannot be made is named, with the way out", async () => {
  const dataDir = join((await temporaryLocation("sqlite")).dataDir, "file");
  writeFileSync(dataDir, "");
  await expect(openStore({ dataDir })).rejects.toThrow(
    `${dataDir}: no folder can be made there; choose another --data-dir`,
  );
});

test.each([
  [new Error("cannot write the audit log", { cause: noSpace() }), "disk_full"],
  [new Error(noSpace().stack), "disk_full"],
  [new Error("Unknown system error -122: Unknown system error -122, write"), "disk_full"],
  [new Error("EROFS: read-only file system, mkdir '/data'"), "unwritable"],
  [new Error("EACCES: permission denied, open '/data/url'"), "unwritable"],
  [new Error("connect EACCES 127.0.0.1:53100"), undefined],
  [new Error("ENOENT: no such file or directory"), undefined],
  [null, undefined],
])("%s is %s", (error, kind) => expect(diskFaultIn(error)?.kind).toBe(kind));
