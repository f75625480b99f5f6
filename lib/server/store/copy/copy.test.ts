import { describe, expect, test } from "vitest";
import { Prisma } from "@/lib/server/store/generated/sqlite/client";
import { MIGRATIONS } from "@/lib/server/store/generated/migrations";
import type { StoreLocation } from "@/lib/server/store/open";
import { TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { describeOnEachEngine, temporaryLocation, temporaryStore } from "@/lib/server/store/testing/stores";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { openLink, openSnapshot } from "./open-link";
import { readTables } from "./read-tables";
import { tablesOf } from "./schema";
import type { Batch } from "./table";
import { withUpgraded } from "./upgrade";
import { replaceTables } from "./write-tables";

const tables = await tablesOf(MIGRATIONS);

async function all(batches: AsyncIterable<Batch>) {
  const rows = [];
  for await (const batch of batches) rows.push(...batch.rows.map((row) => ({ in: batch.table, ...row })));
  return rows;
}

async function copy(from: StoreLocation, to: StoreLocation) {
  const [snapshot, link] = [await openSnapshot(from), await openLink(to)];
  async function* throughJson() {
    for await (const batch of readTables(snapshot, tables)) yield JSON.parse(JSON.stringify(batch));
  }
  try {
    await link.beginWrite();
    await replaceTables(link, tables, throughJson(), () => "term");
    await link.query("COMMIT");
  } finally {
    await Promise.all([snapshot.close(), link.close()]);
  }
}

test("every model is a table, after those that it refers to", () => {
  const names = tables.map(({ name }) => name);
  expect(names.toSorted()).toEqual(Object.values(Prisma.ModelName).sort());
  expect(names.indexOf("Recording")).toBeLessThan(names.indexOf("RecordingText"));
  expect(tables.find(({ name }) => name === "AuditEvent")).toMatchObject({ serial: "seq" });
});

describeOnEachEngine((engine) => {
  describe.each(TEST_DATABASE_URL ? (["sqlite", "postgresql"] as const) : (["sqlite"] as const))("to %s", (target) => {
    test("each type of column keeps its value, in any time zone", async () => {
      const [from, to] = [await temporaryStore(engine), await temporaryStore(target)];
      const text = `'"\\ $1 ?   😀 \ufeff`;
      const createdAt = new Date("1969-07-20T20:17:40.123Z");
      const account = { revision: "1", roles: [text], traits: { n: ["1"] }, connector: "", createdAt, createdBy: "" };
      await from.write(async ({ db }) => {
        await db.account.createMany({ data: [text, "007"].map((name) => ({ ...account, name })) });
        const ends = [0.1 + 0.2, Number.MAX_SAFE_INTEGER, 1e21, -1e-7];
        await db.lockTarget.createMany({ data: ends.map((endsAt, at) => ({ lock: `${at}`, key: "", endsAt })) });
        const parts = [new Uint8Array(), Uint8Array.from({ length: 256 }, (_, byte) => byte)];
        await db.collectedEvent.createMany({ data: parts.map((part, ei) => ({ sid: "s", ei, part, encrypted: !ei })) });
        await db.job.createMany({
          data: Array.from({ length: 3000 }, (_, at) => ({ type: "t", key: `${at}`, input: "" })),
        });
      });
      const zone = process.env.TZ;
      process.env.TZ = "Asia/Kathmandu";
      await copy(from.location(), to.location()).finally(() => {
        if (zone === undefined) delete process.env.TZ;
        else process.env.TZ = zone;
      });

      const held = async ({ db }: typeof from) => [
        (await db.account.findMany()).toSorted((a, b) => a.name.length - b.name.length),
        await db.account.count({ where: { createdAt } }),
        await db.lockTarget.findMany({ orderBy: { lock: "asc" } }),
        await db.collectedEvent.findMany({ orderBy: { id: "asc" } }),
        await db.job.findMany({ orderBy: { id: "asc" } }),
      ];
      expect(await held(to)).toEqual(await held(from));
    });
  });

  test("a snapshot sees no later write, and holds up none", async () => {
    const store = await temporaryStore(engine);
    const add = (key: string) => store.write(({ db }) => db.job.create({ data: { type: "t", key, input: "" } }));
    await add("before");
    const snapshot = await openSnapshot(store.location());
    await add("after");
    expect(await all(readTables(snapshot, tables)).finally(snapshot.close)).toMatchObject([{ key: "before" }]);
  });

  test("text with a NUL in it is not cut short", async () => {
    const from = await temporaryStore("sqlite");
    await from.write(({ db }) => db.job.create({ data: { type: "t", key: "a\0b", input: "" } }));
    const to = await temporaryLocation(engine);
    await temporaryStore(to);
    await copy(from.location(), to);
    const snapshot = await openSnapshot(to);
    const key = engine === "sqlite" ? "a\0b" : "a\ufffdb";
    expect(await all(readTables(snapshot, tables)).finally(snapshot.close)).toMatchObject([{ key }]);
  });
});

test("rows of an earlier schema go through the migrations that came after", async () => {
  const migrations = [
    { name: "1", sqlite: `CREATE TABLE "Person" ("name" TEXT NOT NULL, "shoe" INTEGER);` },
    {
      name: "2",
      sqlite: `CREATE TABLE "Shoe" ("size" INTEGER); INSERT INTO "Shoe" SELECT "shoe" FROM "Person";
        ALTER TABLE "Person" DROP COLUMN "shoe"; ALTER TABLE "Person" ADD COLUMN "away" BOOLEAN NOT NULL DEFAULT true;`,
    },
  ];
  async function* earlier() {
    yield { table: "Person", rows: [{ name: "Ada", shoe: 38 }] };
  }
  expect(await withUpgraded(earlier(), { migrations, applied: 1, parent: temporaryFolder() }, all)).toEqual([
    { in: "Person", name: "Ada", away: true },
    { in: "Shoe", size: 38 },
  ]);
});
