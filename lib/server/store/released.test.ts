import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import pg from "pg";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { authenticate } from "@/lib/server/auth/authenticate";
import { signIn } from "@/lib/server/auth/sessions";
import { locksOn } from "@/lib/server/locks/in-force";
import { readSecret } from "@/lib/server/secrets/vault";
import { KEY } from "@/lib/server/summaries/testing/stand-in";
import { PASSWORD } from "@/lib/server/testing/contexts";
import { fixturePath } from "@/lib/testing/fixtures";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import type { StoreLocation } from "./open";
import { findRecordings } from "./recording-search";
import type { Engine } from "./store";
import { TEST_DATABASE_URL } from "./testing/databases";
import { describeOnEachEngine, temporaryLocation, temporaryStore } from "./testing/stores";

async function gatehouse({ dataDir, databaseUrl }: StoreLocation, ...args: string[]) {
  vi.stubEnv("DATABASE_URL", databaseUrl);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { exitCode, stdout, stderr } = await runCommand([...args, "--data-dir", dataDir]);
  expect(exitCode, stderr).toBe(0);
  return stdout;
}

async function unpack(folder: string, engine: Engine) {
  const location = await temporaryLocation(engine);
  cpSync(`${folder}/data`, location.dataDir, { recursive: true });
  if (location.databaseUrl) {
    const client = new pg.Client(location.databaseUrl);
    await client.connect();
    await client.query(readFileSync(`${folder}/dump.sql`, "utf8")).finally(() => client.end());
  }
  return location;
}

/** `added` is how many events the way here has written. */
async function expectWhole(folder: string, location: StoreLocation, added: number) {
  const { madeAt, token, events, answers } = JSON.parse(readFileSync(`${folder}/answers.json`, "utf8"));
  const store = await temporaryStore(location);
  expect(await store.db.auditEvent.count()).toBe(events + added);
  for (const { args, stdout } of answers) expect(await gatehouse(location, ...args), args.join(" ")).toBe(stdout);

  const recordings = await store.db.recording.findMany();
  expect(recordings.length).toBeGreaterThan(0);
  for (const { id, session } of recordings) {
    const sessionValues = Object.values(JSON.parse(session)).filter((value) => typeof value === "string");
    expect(await findRecordings(store, { sessionValues }, { offset: 0, limit: 99 })).toContainEqual([id]);
  }

  // The token and the locks are those of that day.
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(madeAt), shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  expect((await authenticate(store, { kind: "token", secret: token })).actor.name).toBe("ada");
  expect(await signIn(store, { name: "ada", password: PASSWORD }, {})).toHaveProperty("secret");
  const locks = await locksOn(store, { user: "mallory", roles: ["contractor"] });
  expect(locks.map(({ metadata }) => metadata.name)).toEqual(["for-good", "for-a-while"]);
  expect(await readSecret(store, { owner: "inference_secret/key", name: "spec.value" })).toBe(KEY);
  const history = await store.db.resourceVersion.findMany({ where: { name: "retired" }, orderBy: { id: "asc" } });
  expect(history.map(({ action }) => action)).toEqual(["created", "deleted"]);

  await gatehouse(location, "lock", "--user", "eve");
  expect(await locksOn(store, { user: "eve" })).toHaveLength(1);
}

describe.each(readdirSync(fixturePath("stores")))("what release %s stored", (release) => {
  describeOnEachEngine((engine) => {
    const folder = fixturePath(`stores/${release}/${engine}`);

    test("opens whole", async () => {
      await expectWhole(folder, await unpack(folder, engine), 0);
    });

    test.skipIf(!TEST_DATABASE_URL)("moves to the other engine by a backup", async () => {
      const file = `${temporaryFolder()}/backup.tar`;
      await gatehouse(await unpack(folder, engine), "backup", "--with-key", file);
      const target = await temporaryLocation(engine === "sqlite" ? "postgresql" : "sqlite");
      await gatehouse(target, "restore", file);
      await expectWhole(folder, target, 1);
    });

    const source = fixturePath(`stores/${release}/sqlite`);
    // The first release made no backups.
    if (!existsSync(`${source}/backup.tar`)) return;
    test("is restored from that release's backup", async () => {
      const target = await temporaryLocation(engine);
      await gatehouse(target, "restore", `${source}/backup.tar`);
      await expectWhole(source, target, 1);
    });
  });
});
