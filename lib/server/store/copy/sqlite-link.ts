import { pathToFileURL } from "node:url";
import { createClient } from "@libsql/client";
import { WRITE_LIMITS } from "@/lib/server/store/store";
import { fromDriver } from "./cells";
import type { Link } from "./link";

export function linkSqlite(path: string): Link & { runScript(script: string): Promise<void> } {
  const url = path === ":memory:" ? path : pathToFileURL(path).href;
  const client = createClient({ url, timeout: WRITE_LIMITS.maxWait, intMode: "bigint" });
  const query: Link["query"] = async (sql, args = []) =>
    // SQLite looks each named parameter up among all the others.
    (await client.execute({ sql: sql.replace(/\$\d+/g, "?"), args: args as never })).rows;

  return {
    engine: "sqlite",
    query,
    // A migration may rebuild a table, which must not set off its foreign keys' cascades.
    runScript: (script) => client.executeMultiple(`PRAGMA foreign_keys = OFF; ${script}; PRAGMA foreign_keys = ON`),
    async beginSnapshot() {
      await query("BEGIN");
      await query("SELECT count(*) FROM sqlite_schema");
    },
    async beginWrite() {
      await client.executeMultiple("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA cache_size = -64000");
      await query("BEGIN IMMEDIATE");
    },
    async scan(table, columns) {
      // The driver would end a text at its first NUL.
      const list = columns.map(({ name, type }) =>
        type === "TEXT"
          ? `iif(instr("${name}", char(0)), CAST("${name}" AS BLOB), "${name}") AS "${name}"`
          : `"${name}"`,
      );
      let after: unknown = -1n;
      return async (count) => {
        const sql = `SELECT rowid AS _row, ${list.join()} FROM "${table}" WHERE rowid > $1 ORDER BY rowid LIMIT ${count}`;
        const rows = await query(sql, [after]);
        after = rows.at(-1)?._row ?? after;
        return rows.map((row) => fromDriver(row, columns));
      };
    },
    lastId: async (table) =>
      Number((await query("SELECT seq FROM sqlite_sequence WHERE name = $1", [table]))[0]?.seq ?? 0),
    async setLastId(table, _column, id) {
      await query("DELETE FROM sqlite_sequence WHERE name = $1", [table]);
      await query("INSERT INTO sqlite_sequence VALUES ($1, $2)", [table, BigInt(id)]);
    },
    async close() {
      // The driver keeps a connection, and so its locks, until each of its statements has been collected.
      await query("ROLLBACK").catch(() => {});
      client.close();
    },
  };
}
