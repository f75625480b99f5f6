/**
 * The connection that Prisma reads through. libsql's own client compiles each statement anew and builds its rows a
 * property at a time, which for the small queries of every request takes longer than running them.
 *
 * package.json pins `libsql` and `@libsql/client` together: two copies of SQLite in a process undo each other's locks.
 */
import Database from "libsql";
import { LRUCache } from "lru-cache";

const PRAGMAS = "PRAGMA query_only = ON; PRAGMA cache_size = -32000";
const MOST_STATEMENTS = 200;

interface Prepared {
  statement: Database.Statement;
  columns: string[];
  columnTypes: string[];
}

/** As much of the client's result as Prisma's adapter reads. */
interface Rows extends Omit<Prepared, "statement"> {
  rows: unknown[][];
}

function toDriver(value: unknown): unknown {
  if (typeof value === "boolean") return BigInt(value);
  if (value === undefined || (typeof value === "number" && !Number.isFinite(value))) {
    throw new TypeError(`${value} cannot be passed to the database`);
  }
  return value;
}

function fromDriver(value: unknown): unknown {
  return value instanceof Uint8Array ? Uint8Array.from(value).buffer : value;
}

export class SqliteReader {
  readonly #database: Database.Database;
  readonly #prepared = new LRUCache<string, Prepared>({ max: MOST_STATEMENTS });

  constructor(path: string, timeoutMs: number) {
    this.#database = new Database(path, { timeout: timeoutMs });
    this.#database.exec(PRAGMAS);
  }

  async execute({ sql, args }: { sql: string; args: unknown[] }): Promise<Rows> {
    if (!this.#database.open) throw new Error("The store is closed.");
    const prepared = this.#prepared.get(sql) ?? this.#prepare(sql);
    const { statement, columns, columnTypes } = prepared;
    try {
      const rows = statement.all(args.map(toDriver)) as unknown[][];
      this.#prepared.set(sql, prepared);
      return { columns, columnTypes, rows: rows.map((row) => row.map(fromDriver)) };
    } catch (error) {
      this.#prepared.delete(sql);
      throw error;
    }
  }

  /** Prisma may gather reads into one. They need none, and a write is refused either way. */
  async transaction(): Promise<Pick<SqliteReader, "execute"> & Record<"commit" | "rollback", () => void>> {
    return { execute: (query) => this.execute(query), commit() {}, rollback() {} };
  }

  close(): void {
    this.#prepared.clear();
    if (this.#database.open) this.#database.close();
  }

  #prepare(sql: string): Prepared {
    // The driver would otherwise round a BigInt column past 2^53.
    const statement = this.#database.prepare(sql).safeIntegers(true);
    const described = statement.columns();
    if (described.length > 0) statement.raw(true);
    return {
      statement,
      columns: described.map(({ name }) => name),
      columnTypes: described.map(({ type }) => type ?? ""),
    };
  }
}
