import { countFacets, type NewEventRow } from "./audit-insert";
import type { Transaction } from "./store";

/** Removes the events at a run of positions from the log, its index and its facets. `rows` are those events. */
export async function deleteEventsBetween(
  tx: Transaction,
  first: bigint,
  last: bigint,
  rows: readonly Pick<NewEventRow, "event" | "user">[],
): Promise<void> {
  const source = `FROM "AuditEvent" WHERE "position" BETWEEN ${first} AND ${last}`;
  if (tx.engine === "sqlite")
    await tx.execute(`DELETE FROM "AuditTerms" WHERE rowid IN (SELECT "position" ${source})`, []);
  await tx.execute(`DELETE ${source}`, []);
  await countFacets(tx, rows, -1);
  await tx.db.auditFacet.deleteMany({ where: { count: { lte: 0 } } });
}
