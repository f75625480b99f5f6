import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { insertRows } from "./bulk";
import { openStore } from "./open";
import type { Store, Transaction } from "./store";
import { describeOnEachEngine, temporaryLocation, temporaryStore } from "./testing/stores";

const resetsAt = new Date("2030-01-02T03:04:05.678Z");

async function increment({ db }: Transaction) {
  const attempts = ((await db.signInThrottle.findUnique({ where: { key: "k" } }))?.attempts ?? 0) + 1;
  await new Promise(setImmediate);
  await db.signInThrottle.upsert({
    where: { key: "k" },
    create: { key: "k", attempts, resetsAt },
    update: { attempts },
  });
}

const counted = async (store: Store) => (await store.db.signInThrottle.findFirst())?.attempts;

describeOnEachEngine((engine) => {
  test("writers on several connections take turns and lose no update", async () => {
    const location = await temporaryLocation(engine);
    const stores = await Promise.all([1, 2, 3].map(() => temporaryStore(location)));
    await Promise.all(stores.flatMap((store) => Array.from({ length: 20 }, () => store.write(increment))));
    expect(await counted(stores[0])).toBe(60);
  });

  test("a write that throws leaves nothing, tells nobody, and does not hold up the next", async () => {
    const store = await temporaryStore(engine);
    const [lost, kept] = [vi.fn(), vi.fn()];
    const failing = store.write(async (tx) => {
      await increment(tx);
      tx.afterCommit(lost);
      throw new Error("no");
    });
    const next = store.write(async (tx) => (tx.afterCommit(kept), increment(tx)));
    await expect(failing).rejects.toThrow("no");
    await next;
    expect([await counted(store), lost.mock.calls.length, kept.mock.calls.length]).toEqual([1, 0, 1]);
  });

  test("reading neither waits for a writer nor sees its unfinished work", async () => {
    const store = await temporaryStore(engine);
    expect(await store.write(async (tx) => (await increment(tx), counted(store)))).toBeUndefined();
  });

  test("a write inside a write fails instead of hanging", async () => {
    const store = await temporaryStore(engine);
    await expect(store.write(() => store.write(increment))).rejects.toThrow("would wait for itself");
  });

  test("a store from a newer release is refused", async () => {
    const location = await temporaryLocation(engine);
    const store = await temporaryStore(location);
    await store.write(({ db }) => db.$executeRaw`INSERT INTO "_migrations" VALUES ('9999_later')`);
    await expect(openStore(location)).rejects.toThrow(/newer release.*9999_later/);
  });

  test("rows inserted in bulk read back, and compare, like Prisma's own", async () => {
    const store = await temporaryStore(engine);
    const rows = Array.from({ length: 2500 }, (_, attempts) => ({ key: `'"\0${attempts}`, attempts, resetsAt }));
    await store.write((tx) => insertRows(tx, "SignInThrottle", rows));
    await store.write((tx) => insertRows(tx, "SignInThrottle", [{ ...rows[7], attempts: -1 }], ["key"]));
    expect(await store.db.signInThrottle.count({ where: { resetsAt } })).toBe(2500);
    expect(await store.db.signInThrottle.findMany({ where: { attempts: -1 } })).toEqual([
      { key: `'"\ufffd7`, attempts: -1, resetsAt },
    ]);
  });
});

test("the SQLite file is for its owner alone, wherever it lies", async () => {
  const dataDir = join((await temporaryLocation("sqlite")).dataDir, "odd #1?%20 näme");
  await temporaryStore({ dataDir });
  expect(statSync(join(dataDir, "gatehouse.db"))).toSatisfy(({ mode, size }) => (mode & 0o077) === 0 && size > 0);
});

test("a file that is no database is named as the cause", async () => {
  const location = await temporaryLocation("sqlite");
  writeFileSync(join(location.dataDir, "gatehouse.db"), "x".repeat(5000));
  await expect(openStore(location)).rejects.toThrow(/cannot open the store in .*not a database/);
});

test("a URL of another engine is refused without being repeated", async () => {
  const location = { ...(await temporaryLocation("sqlite")), databaseUrl: "mysql://root:hunter2@127.0.0.1/db" };
  await expect(openStore(location)).rejects.toThrow(/^DATABASE_URL must start with postgresql:\/\/; leave it unset/);
});
