import { countFacets, type NewEventRow } from "./audit-insert";
import type { Transaction } from "./store";

/** Removes every event up to a position from the log, its index and its facets. `rows` are those events. */
export async function deleteEventsThrough(
  tx: Transaction,
  last: bigint,
  rows: readonly Pick<NewEventRow, "event" | "user">[],
): Promise<void> {
  const source = `FROM "AuditEvent" WHERE "position" <= ${last}`;
  if (tx.engine === "sqlite")
    await tx.execute(`DELETE FROM "AuditTerms" WHERE rowid IN (SELECT "position" ${source})`, []);
  await tx.execute(`DELETE ${source}`, []);
  await countFacets(tx, rows, -1);
  await tx.db.auditFacet.deleteMany({ where: { count: { lte: 0 } } });
}
