import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { inMs, lockOn } from "@/lib/locks/testing/locks";
import { loadParts, reportSuccess } from "@/lib/server/cluster/health";
import { clusterJobs } from "@/lib/server/cluster/jobs";
import { LINK_DUTY, linkedTctl, loadLink } from "@/lib/server/cluster/link";
import { feedDuties, startFeeds } from "@/lib/server/feeds/start";
import { sweepByBothClocks } from "@/lib/server/locks/sweep";
import { putLocks } from "@/lib/server/locks/testing/stored-locks";
import { captureLog } from "@/lib/server/logging/testing/capture";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { readSecret, writeSecret } from "@/lib/server/secrets/vault";
import { presentReplicas } from "@/lib/server/store/presence";
import type { Store } from "@/lib/server/store/store";
import { TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { temporaryStore } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { joinReplicas, type ReplicaSettings } from "./join";

const PATIENCE = { timeout: 30_000 };
const SECRET = { owner: "oidc/okta", name: "client_secret" };

afterEach(() => void (vi.unstubAllEnvs(), vi.useRealTimers()));

/** One database, from two machines. */
async function machines() {
  const context = await testContext("postgresql");
  const b = await temporaryStore({ ...context.store.location(), dataDir: temporaryFolder() });
  return { context, a: context.store, b, log: captureLog().out };
}

async function start(store: Store, settings: ReplicaSettings = {}) {
  const leave = await joinReplicas(store, settings);
  onTestFinished(leave);
  return leave;
}

const storeSecret = (store: Store) => store.write((tx) => writeSecret(tx, SECRET, "hunter2"));
const untilPresent = (store: Store, count: number) =>
  expect.poll(() => presentReplicas(store), PATIENCE).toHaveLength(count);

describe.skipIf(!TEST_DATABASE_URL)("on PostgreSQL (needs TEST_DATABASE_URL)", () => {
  test("replicas that share no key or storage say so, and store nothing that the other could not read", async () => {
    const { a, b, log } = await machines();
    await start(a);
    const leave = await start(b);
    expect(log.text).toMatch(/no secret can be stored.*\n.*no recording can be stored/);
    for (const store of [a, b]) {
      await expect(storeSecret(store)).rejects.toThrow("the replica at 127.0.0.1 does not share a secret key");
      await expect(addRecording({ store }, "plain")).rejects.toThrow("keeps recordings in another place");
    }
    expect(await a.db.recording.count()).toBe(0);

    await leave();
    await untilPresent(a, 1);
    await storeSecret(a);
    expect(await addRecording({ store: a }, "plain")).toMatchObject({ status: "new" });
  });

  test("a command is held to the running server's key and storage", async () => {
    const { a, b } = await machines();
    await start(a);
    await expect(storeSecret(b)).rejects.toThrow("does not share a secret key");
    await expect(addRecording({ store: b }, "plain")).rejects.toThrow("in another place");
  });

  test("a key in the environment is not replaced by a file that a command makes in the same directory", async () => {
    const { a } = await machines();
    vi.stubEnv("GATEHOUSE_SECRET_KEY", "ab".repeat(32));
    await start(a);
    vi.unstubAllEnvs();
    await expect(storeSecret(a)).rejects.toThrow("does not share a secret key");
  });

  test("a key that was made while running, and copied, is shared; without it a start is refused", async () => {
    const { a, b } = await machines();
    await start(a);
    await storeSecret(a);
    await expect.poll(async () => (await presentReplicas(a))[0].states("secret key"), PATIENCE).toBe(true);
    await expect(start(b)).rejects.toThrow("does not share a secret key");
    await untilPresent(a, 1);
    cpSync(join(a.dataDir, "secret.key"), join(b.dataDir, "secret.key"));
    await start(b);
    await storeSecret(b);
    expect(await readSecret(a, SECRET)).toBe("hunter2");
  });

  test("a shared folder will do for recordings, and once there are some, nothing else will", async () => {
    const { a, b } = await machines();
    await start(a);
    await addRecording({ store: a }, "plain");
    await expect(start(b)).rejects.toThrow("in another place");
    await untilPresent(a, 1);
    vi.stubEnv("GATEHOUSE_SESSIONS_URI", pathToFileURL(join(a.dataDir, "recordings")).href);
    await start(b);
    expect(await addRecording({ store: b }, "plain")).toMatchObject({ status: "unchanged" });
  });

  test("two may not write daily files to one folder", async () => {
    const { a, b } = await machines();
    const auditLogDir = temporaryFolder();
    await start(a, { auditLogDir });
    await expect(start(b, { auditLogDir })).rejects.toThrow("already writes to this --audit-log-dir");
    await start(b, { auditLogDir: temporaryFolder() });
  });

  test("a replica without tctl or feeds leaves them be, for as long as another has them", async () => {
    const { a, b } = await machines();
    const leave = await start(a, { duties: [LINK_DUTY, ...feedDuties({ logDir: "/var/log" })] });
    await clusterJobs(a, { program: "tctl" });
    await reportSuccess(a, "Audit log");
    async function startBare() {
      await (await startFeeds(b, {})).close();
      await clusterJobs(b, undefined);
      return { linked: Boolean(await loadLink(b)), parts: (await loadParts(b)).length };
    }
    expect(await startBare()).toEqual({ linked: true, parts: 1 });
    await expect(linkedTctl(b)).rejects.toThrow("linked by another replica");
    await leave();
    await untilPresent(a, 0);
    expect(await startBare()).toEqual({ linked: false, parts: 0 });
  });

  test("a replica whose connection is ended makes itself known again", async () => {
    const { a } = await machines();
    await start(a);
    const [{ id }] = await presentReplicas(a);
    await a.db.$executeRaw`SELECT pg_terminate_backend(pid, 20000) FROM pg_stat_activity
      WHERE datname = current_database() AND query LIKE 'SELECT pg_advisory_lock_shared%'`;
    await expect.poll(() => presentReplicas(a), PATIENCE).toMatchObject([{ id }]);
  });

  test("another version or public URL is warned of, and the same is not", async () => {
    const { a, log } = await machines();
    await start(a, { build: "1" });
    await start(a, { build: "1" });
    expect(log.text).not.toMatch(/"level":"(warn|error)"/);
    await start(a, { build: "2", publicUrl: "https://gatehouse.test" });
    expect(log.text).toMatch(/another version.*\n.*--public-url/);
  });

  test("a clock that is ahead is warned of, and deletes no lock before its time", async () => {
    const { context, a, log } = await machines();
    await putLocks(context, { ...lockOn("a", { user: "bob" }), metadata: { name: "a", expires: inMs(3_600_000) } });
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 7_200_000 });
    await start(a);
    await sweepByBothClocks(a);
    expect(log.text).toContain("clock and the database's differ");
    expect(await a.db.lockTarget.count()).toBe(1);
  });
});
