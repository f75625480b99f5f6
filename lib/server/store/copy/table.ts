import { ServiceError } from "@/lib/server/errors";

/** As Prisma declares them on SQLite. */
export type ColumnType = "TEXT" | "INTEGER" | "REAL" | "BOOLEAN" | "BIGINT" | "DATETIME" | "JSONB" | "BLOB";

export interface Column {
  name: string;
  type: ColumnType;
}

export interface Table {
  name: string;
  columns: Column[];
  /** The column that numbers new rows. */
  serial?: string;
}

/** The same from either engine, and fit for JSON: a BIGINT is its digits, a DATETIME ISO 8601, and a BLOB base64. */
export type TableRow = Record<string, string | number | boolean | null>;

export interface Batch {
  table: string;
  rows: TableRow[];
}

export function tableNamed(tables: readonly Table[], name: string): Table {
  const table = tables.find((each) => each.name === name);
  if (!table) throw new ServiceError("invalid", `there is no table called ${name}`);
  return table;
}
