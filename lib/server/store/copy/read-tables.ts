import type { Link } from "./link";
import type { Batch, Table, TableRow } from "./table";

const BATCH_CHARACTERS = 4_000_000;
const MOST_ROWS = 2000;

function sizeOf(row: TableRow): number {
  let size = 0;
  for (const name in row) size += String(row[name]).length;
  return size;
}

/** Rows differ in size ten thousand times, so each batch is sized by the one before. */
export async function* readTable(snapshot: Link, { name, columns }: Table): AsyncGenerator<TableRow[]> {
  const next = await snapshot.scan(name, columns);
  for (let count = 16; ;) {
    const rows = await next(count);
    if (rows.length === 0) return;
    yield rows;
    const size = rows.reduce((sum, row) => sum + sizeOf(row), 1);
    count = Math.ceil(Math.min((rows.length * BATCH_CHARACTERS) / size, 4 * count, MOST_ROWS));
  }
}

export async function* readTables(snapshot: Link, tables: readonly Table[]): AsyncGenerator<Batch> {
  for (const table of tables) for await (const rows of readTable(snapshot, table)) yield { table: table.name, rows };
}

/** The last id of each table that numbers its rows. */
export async function lastIds(link: Link, tables: readonly Table[]): Promise<Record<string, number>> {
  const ids: Record<string, number> = {};
  for (const { name, serial } of tables) if (serial) ids[name] = await link.lastId(name, serial);
  return ids;
}
