import { connectorTo } from "@/lib/server/store/postgresql-client";
import { TAKE_WRITE_LOCK } from "@/lib/server/store/postgresql-lock";
import { fromDriver } from "./cells";
import type { Link } from "./link";
import type { Column } from "./table";

/** The driver would read a time in this machine's zone, and parse JSON. */
function selected({ name, type }: Column): string {
  if (type === "DATETIME") return `(extract(epoch FROM "${name}") * 1000)::float8 AS "${name}"`;
  return type === "JSONB" ? `"${name}"::text` : `"${name}"`;
}

export async function linkPostgresql(url: string): Promise<Link> {
  const client = await connectorTo({ connectionString: url }).connect();
  const query: Link["query"] = async (sql, parameters) => (await client.query(sql, parameters)).rows;
  const sequence = "pg_get_serial_sequence(quote_ident($1), $2)";
  let cursors = 0;

  return {
    engine: "postgresql",
    query,
    beginSnapshot: async () => void (await query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SELECT 1")),
    beginWrite: async () => void (await query(`BEGIN ISOLATION LEVEL READ COMMITTED; ${TAKE_WRITE_LOCK}`)),
    async scan(table, columns) {
      const cursor = `scan_${++cursors}`;
      await query(`DECLARE ${cursor} NO SCROLL CURSOR FOR SELECT ${columns.map(selected).join()} FROM "${table}"`);
      return async (count) => (await query(`FETCH ${count} FROM ${cursor}`)).map((row) => fromDriver(row, columns));
    },
    lastId: async (table, column) =>
      Number((await query(`SELECT pg_sequence_last_value(${sequence}) AS id`, [table, column]))[0]!.id),
    async setLastId(table, column, id) {
      if (id > 0) await query(`SELECT setval(${sequence}, $3)`, [table, column, id]);
    },
    close: () => client.end(),
  };
}
