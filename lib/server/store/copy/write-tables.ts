import { slicesOf } from "@/lib/common/lists";
import { tagger } from "@/lib/server/store/audit-prefixes";
import { toDriver } from "./cells";
import type { Link } from "./link";
import { tableNamed, type Batch, type Table, type TableRow } from "./table";

/** Both engines take a little over 32,000 parameters. */
const CELLS_PER_STATEMENT = 16_000;

/** A column beyond the table's own, with the SQL around its parameter. */
interface Derived {
  name: string;
  sql(parameter: string): string;
  of(row: TableRow): string;
}

export async function insertInto(link: Link, table: Table, rows: TableRow[], derived?: Derived): Promise<void> {
  const names = [...table.columns, ...(derived ? [derived] : [])].map(({ name }) => `"${name}"`);
  for (const batch of slicesOf(rows, Math.floor(CELLS_PER_STATEMENT / names.length))) {
    const parameters: unknown[] = [];
    const bind = (value: unknown): string => `$${parameters.push(value)}`;
    const tuples = batch.map((row) => {
      const cells = toDriver(row, table.columns, link.engine).map(bind);
      return `(${(derived ? [...cells, derived.sql(bind(derived.of(row)))] : cells).join()})`;
    });
    await link.query(`INSERT INTO "${table.name}" (${names.join()}) VALUES ${tuples.join()}`, parameters);
  }
}

const AUDIT_TERMS: Table = {
  name: "AuditTerms",
  columns: [
    { name: "rowid", type: "BIGINT" },
    { name: "terms", type: "TEXT" },
  ],
};

/** The search terms of the event with this JSON. */
type TermsOf = (body: string) => string;

async function insertEvents(link: Link, table: Table, rows: TableRow[], termsOf: TermsOf): Promise<void> {
  const of = ({ body }: TableRow): string => termsOf(body as string);
  if (link.engine === "postgresql") {
    const sql = (terms: string): string => `array_to_tsvector(string_to_array(${terms}, ' '))`;
    return insertInto(link, table, rows, { name: "terms", sql, of });
  }
  await insertInto(link, table, rows);
  // FTS5 starts a new segment whenever a rowid is lower than the one before.
  const sorted = rows.toSorted((a, b) => (BigInt(a.position!) < BigInt(b.position!) ? -1 : 1));
  await insertInto(
    link,
    AUDIT_TERMS,
    sorted.map((row) => ({ rowid: row.position!, terms: of(row) })),
  );
}

/** Gives the terms to fill it with. Its prefixes keep their tags, as a search that is under way may be using one. */
async function emptyAuditIndex(link: Link, termsOf: TermsOf): Promise<TermsOf> {
  await link.query(`INSERT INTO "AuditTerms" ("AuditTerms") VALUES ('delete-all')`);
  const prefixes = await link.query(`SELECT "prefix" FROM "AuditPrefix"`);
  const withTags = tagger(prefixes.map(({ prefix }) => prefix as string));
  return (body) => withTags(termsOf(body));
}

/** Empties the tables and fills them again, search indexes too. The caller begins and commits. */
export async function replaceTables(
  link: Link,
  tables: readonly Table[],
  batches: AsyncIterable<Batch>,
  termsOf: TermsOf,
): Promise<void> {
  // TRUNCATE would make readers wait, and with them every check of a lock.
  for (const { name } of tables.toReversed()) await link.query(`DELETE FROM "${name}"`);
  const indexed = link.engine === "sqlite" ? await emptyAuditIndex(link, termsOf) : termsOf;
  for await (const { table: name, rows } of batches) {
    const table = tableNamed(tables, name);
    await (name === "AuditEvent" ? insertEvents(link, table, rows, indexed) : insertInto(link, table, rows));
  }
  // PostgreSQL would plan its first queries for the tables as they were.
  if (link.engine === "postgresql") await link.query(`ANALYZE ${tables.map(({ name }) => `"${name}"`).join()}`);
}
