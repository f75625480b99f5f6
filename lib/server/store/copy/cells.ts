/** Between what each driver gives and takes, and the form of a `TableRow`. */
import { storable, storedTime } from "@/lib/server/store/bulk";
import type { Engine } from "@/lib/server/store/store";
import type { Column, ColumnType, TableRow } from "./table";

type Cell = TableRow[string];

const FROM_DRIVER: Record<ColumnType, (value: unknown) => Cell> = {
  TEXT: (value) => (value instanceof ArrayBuffer ? Buffer.from(value).toString() : String(value)),
  JSONB: String,
  BIGINT: String,
  INTEGER: Number,
  REAL: Number,
  BOOLEAN: Boolean,
  DATETIME: (value) => new Date(value as string | number).toISOString(),
  BLOB: (value) => Buffer.from(value as ArrayBuffer).toString("base64"),
};

const TO_DRIVER: Record<ColumnType, (cell: NonNullable<Cell>, engine: Engine) => unknown> = {
  TEXT: (cell, engine) => (engine === "postgresql" ? storable(String(cell)) : cell),
  JSONB: String,
  BIGINT: BigInt,
  INTEGER: BigInt,
  REAL: Number,
  BOOLEAN: (cell, engine) => (engine === "postgresql" ? cell : BigInt(cell)),
  DATETIME: (cell) => storedTime(String(cell)),
  BLOB: (cell) => Buffer.from(String(cell), "base64"),
};

export function fromDriver(row: Record<string, unknown>, columns: readonly Column[]): TableRow {
  const cells: TableRow = {};
  for (const { name, type } of columns) cells[name] = row[name] === null ? null : FROM_DRIVER[type](row[name]);
  return cells;
}

export function toDriver(row: TableRow, columns: readonly Column[], engine: Engine): unknown[] {
  return columns.map(({ name, type }) => {
    const cell = row[name] ?? null;
    return cell === null ? null : TO_DRIVER[type](cell, engine);
  });
}
