import { once } from "node:events";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { describeFailure } from "@/lib/server/failure";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { openPostgresql } from "./postgresql";
import { connectorTo } from "./postgresql-client";
import type { Database } from "./store";
import { TEST_DATABASE_URL } from "./testing/databases";
import { startPostgresql } from "./testing/postgresql-server";
import { startRelay } from "./testing/relay";
import { temporaryLocation, temporaryStore } from "./testing/stores";

const PATIENCE = { timeout: 60_000 };
const OUTAGE = { name: "StoreOutage" };

const note = (db: Database, key: string) =>
  db.signInThrottle.create({ data: { key, attempts: 1, resetsAt: new Date() } });
const notes = async (db: Database) =>
  (await db.signInThrottle.findMany({ orderBy: { key: "asc" } })).map(({ key }) => key);
const failureOf = (call: PromiseLike<unknown>) => call.then(undefined, (error) => error);

test.for(["fast", "immediate"] as const)(
  "a shutdown (%s) fails calls as an outage, until it is over",
  async (mode, t) => {
    const server = await startPostgresql(t);
    const store = await temporaryStore({ dataDir: temporaryFolder(), databaseUrl: server.url });
    const heard = vi.fn();
    store.listen("topic", heard);
    await vi.waitFor(() => expect(heard).toHaveBeenCalledOnce(), PATIENCE);
    await store.write(({ db }) => note(db, "before"));

    const reading = failureOf(store.db.$executeRaw`SELECT pg_sleep(100)`);
    const committing = store.write(async ({ db }) => (await note(db, "cut off"), server.stop(mode)));
    const failures = [await failureOf(committing), await reading];
    failures.push(await failureOf(notes(store.db)), await failureOf(store.write(({ db }) => note(db, "refused"))));
    const answer = {
      status: 503,
      failure: { code: "unavailable", message: expect.stringContaining("cannot be reached") },
    };
    expect(failures.map(describeFailure)).toEqual([answer, answer, answer, answer]);

    await server.start();
    await vi.waitFor(() => expect(heard).toHaveBeenCalledTimes(2), PATIENCE);
    const other = await temporaryStore(store.location());
    await other.write((tx) => tx.signal("topic"));
    await vi.waitFor(() => expect(heard).toHaveBeenCalledTimes(3), PATIENCE);
    await store.write(({ db }) => note(db, "later"));
    expect(await notes(store.db)).toEqual(["before", "later"]);
  },
);

describe.skipIf(!TEST_DATABASE_URL)("on PostgreSQL (needs TEST_DATABASE_URL)", () => {
  async function impatient(url: string) {
    const connection = await openPostgresql(url, { silentMs: 1000, silentWriterMs: 1000 });
    onTestFinished(() => connection.close());
    return connection;
  }
  const emptyDatabase = async () => (await temporaryLocation("postgresql")).databaseUrl!;

  test("a slow statement is waited for, and its writer keeps the lock", async () => {
    const url = await emptyDatabase();
    const [slow, other] = [await impatient(url), await impatient(url)];
    let waiting;
    await slow.exclusively(async (db) => {
      waiting = other.exclusively(notes);
      await db.$executeRaw`INSERT INTO "SignInThrottle" SELECT 'slow', 1, now() FROM pg_sleep(4)`;
    });
    expect(await waiting).toEqual(["slow"]);
  });

  test("a connection that goes silent is given up, the listener's too", async () => {
    const relay = await startRelay(await emptyDatabase());
    const { db, carrier } = await impatient(relay.url);
    const heard = vi.fn();
    onTestFinished(carrier.open(heard));
    await vi.waitFor(() => expect(heard).toHaveBeenCalledOnce(), PATIENCE);
    await notes(db);
    relay.cut();
    await expect(notes(db)).rejects.toMatchObject(OUTAGE);
    relay.mend();
    expect(await notes(db)).toEqual([]);
    await vi.waitFor(() => expect(heard).toHaveBeenCalledTimes(2), PATIENCE);
  });

  test("a frozen writer loses the lock and its changes", async () => {
    const url = await emptyDatabase();
    const [frozen, other] = [await impatient(url), await impatient(url)];
    const thawed = frozen.exclusively(async (db) => {
      await note(db, "frozen");
      await other.exclusively((db) => note(db, "other"));
    });
    await expect(thawed).rejects.toMatchObject(OUTAGE);
    expect(await frozen.exclusively(notes)).toEqual(["other"]);
  });

  test("a session that the server has ended is an outage even before its socket closes", async () => {
    const connector = connectorTo({ connectionString: await emptyDatabase() });
    const [ended, other] = [await connector.connect(), await connector.connect()];
    onTestFinished(() => other.end());
    const { rows } = await ended.query("SELECT pg_backend_pid() AS pid");
    const failure = failureOf(once(ended, "error").then(() => ended.query("SELECT 1")));
    await other.query("SELECT pg_terminate_backend($1)", [rows[0].pid]);
    expect(await failure).toMatchObject(OUTAGE);
  });

  test("writes that wait behind one that meets an outage fail with it, and later ones are tried", async () => {
    const store = await temporaryStore("postgresql");
    const writes = [
      store.write(({ db }) => db.$executeRaw`SELECT pg_terminate_backend(pg_backend_pid())`),
      store.write(({ db }) => note(db, "queued")),
    ];
    expect(await Promise.all(writes.map(failureOf))).toMatchObject([OUTAGE, OUTAGE]);
    await store.write(({ db }) => note(db, "later"));
    expect(await notes(store.db)).toEqual(["later"]);
  });

  test("a connection to a server that has become read-only is replaced", async () => {
    const store = await temporaryStore("postgresql");
    await store.db.$executeRaw`SET default_transaction_read_only = on`;
    await expect(store.write(({ db }) => note(db, "refused"))).rejects.toThrow("it is read-only");
    await vi.waitFor(() => store.write(({ db }) => note(db, "later")), PATIENCE);
  });

  test("a statement's own fault is no outage", async () => {
    const store = await temporaryStore("postgresql");
    const twice = store.write(async ({ db }) => (await note(db, "a"), note(db, "a")));
    await expect(twice).rejects.toMatchObject({ code: "P2002" });
  });
});
