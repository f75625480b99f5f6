import { slicesOf } from "@/lib/common/lists";
import type { Prisma } from "./generated/sqlite/client";
import type { Transaction } from "./store";

type Cell = string | number | boolean | Date | null;

const ROWS_PER_STATEMENT = 2000;

/** PostgreSQL's text holds neither NUL nor half a surrogate pair. JSON text is safe as it is, since it escapes both. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Cs}]/gu, "\ufffd");
}

/** SQLite compares dates as text, so they must be spelt as Prisma spells them. */
export function storedTime(iso: string): string {
  return iso.replace("Z", "+00:00");
}

function encode(cell: Cell | undefined): Cell {
  if (cell instanceof Date) return storedTime(cell.toISOString());
  return typeof cell === "string" ? storable(cell) : (cell ?? null);
}

/**
 * Inserts rows, in order, several times faster than `createMany`. All rows have the first one's columns.
 * With `replaceOn`, a row takes the place of the one that has the same values in those columns.
 */
export async function insertRows<Column extends string>(
  { engine, db }: Transaction,
  table: Prisma.ModelName,
  rows: readonly Record<Column, Cell>[],
  replaceOn?: readonly NoInfer<Column>[],
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {}) as Column[];
  const list = (names: readonly string[], spell = (name: string) => `"${name}"`): string => names.map(spell).join(", ");
  const select =
    engine === "sqlite"
      ? `SELECT ${list(columns, (name) => `value ->> '${name}'`)} FROM json_each(?) WHERE true`
      : `SELECT ${list(columns)} FROM json_populate_recordset(NULL::"${table}", $1::json)`;
  const conflict = replaceOn
    ? `ON CONFLICT (${list(replaceOn)}) DO UPDATE SET ${list(columns, (name) => `"${name}" = excluded."${name}"`)}`
    : "";
  for (const some of slicesOf(rows, ROWS_PER_STATEMENT)) {
    const batch = some.map((row) => Object.fromEntries(columns.map((name) => [name, encode(row[name])])));
    await db.$executeRawUnsafe(
      `INSERT INTO "${table}" (${list(columns)}) ${select} ${conflict}`,
      JSON.stringify(batch),
    );
  }
}
