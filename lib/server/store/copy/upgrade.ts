import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { readTables } from "./read-tables";
import { scriptOf, tablesOf, type Migration } from "./schema";
import { linkSqlite } from "./sqlite-link";
import { tableNamed, type Batch } from "./table";
import { insertInto } from "./write-tables";

/**
 * Takes the rows of a store that had the first `applied` migrations, and gives them to `work` as they are after all.
 * They go through a scratch database under `parent`, so that a backup is upgraded by the scripts that upgrade a store.
 */
export async function withUpgraded<T>(
  batches: AsyncIterable<Batch>,
  { migrations, applied, parent }: { migrations: readonly Migration[]; applied: number; parent: string },
  work: (batches: AsyncIterable<Batch>) => Promise<T>,
): Promise<T> {
  if (applied === migrations.length) return work(batches);
  const folder = await mkdtemp(join(parent, "upgrade-"));
  const link = linkSqlite(join(folder, "scratch.db"));
  try {
    const earlier = migrations.slice(0, applied);
    const tables = await tablesOf(earlier);
    await link.runScript(scriptOf(earlier));
    await link.beginWrite();
    for await (const { table, rows } of batches) await insertInto(link, tableNamed(tables, table), rows);
    await link.query("COMMIT");
    await link.runScript(scriptOf(migrations.slice(applied)));
    return await work(readTables(link, await tablesOf(migrations)));
  } finally {
    await link.close();
    await rm(folder, { recursive: true, force: true });
  }
}
