/** A connection without Prisma, for work on whole tables that may take longer than a transaction is allowed. */
import type { Engine } from "@/lib/server/store/store";
import type { Column, TableRow } from "./table";

export interface Link {
  readonly engine: Engine;
  /** Parameters are written `$1`, `$2` and so on, each once and in order. */
  query(sql: string, parameters?: unknown[]): Promise<Record<string, unknown>[]>;
  /** From here on, reads see the store as it is now, and hold up no writer. */
  beginSnapshot(): Promise<void>;
  /** Waits for the store's one write lock. Closing without `COMMIT` undoes everything. */
  beginWrite(): Promise<void>;
  /** Reads a table in a snapshot. The function gives up to `count` further rows, and none at the end. */
  scan(table: string, columns: readonly Column[]): Promise<(count: number) => Promise<TableRow[]>>;
  /** The last id that the table has given out, even if that row is gone. */
  lastId(table: string, column: string): Promise<number>;
  setLastId(table: string, column: string, id: number): Promise<void>;
  close(): Promise<void>;
}
