/** The tables that a list of migrations makes. They are read off an empty database, so that no new one is forgotten. */
import { linkSqlite } from "./sqlite-link";
import type { Column, Table } from "./table";

/** Parts of SQLite's search indexes that are plain tables. */
const INDEX_TABLES = ["AuditPrefix", "RecordingString"];

export interface Migration {
  name: string;
  sqlite: string;
}

export function scriptOf(migrations: readonly Migration[]): string {
  return migrations.map(({ sqlite }) => sqlite).join("\n");
}

/** A table comes after those that it refers to. Search indexes are left out, being made from the rest. */
export async function tablesOf(migrations: readonly Migration[]): Promise<Table[]> {
  const link = linkSqlite(":memory:");
  try {
    await link.runScript(scriptOf(migrations));
    const declared = await link.query(
      `SELECT name, sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'
       AND name IN (SELECT name FROM pragma_table_list WHERE type = 'table') ORDER BY name`,
    );
    const ordered = new Map<string, Table>();
    const add = async (name: string): Promise<void> => {
      for (const { table } of await link.query(`SELECT "table" FROM pragma_foreign_key_list($1)`, [name])) {
        if (table !== name) await add(table as string);
      }
      const columns = (await link.query("SELECT name, type FROM pragma_table_info($1)", [name])) as unknown as Column[];
      const serial = /"(\w+)"[^,\n]*AUTOINCREMENT/.exec(declared.find((each) => each.name === name)!.sql as string);
      ordered.set(name, { name, columns, serial: serial?.[1] });
    };
    for (const { name } of declared) if (!INDEX_TABLES.includes(name as string)) await add(name as string);
    return [...ordered.values()];
  } finally {
    await link.close();
  }
}
