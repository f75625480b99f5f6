import { expiryTest } from "@/lib/server/retention/period";
import { insertEvents, type NewEventRow } from "@/lib/server/store/audit-insert";
import type { Store } from "@/lib/server/store/store";
import type { LogRecord } from "./log-records";
import { type BadRecord, parseRecords } from "./parse-records";

// Released from this module, so programs may import it here.
export type { BadRecord };

/** In one transaction. Says how many were new. */
export async function storeRows(store: Store, rows: NewEventRow[]): Promise<number> {
  return rows.length > 0 ? store.write((tx) => insertEvents(tx, rows)) : 0;
}

/** Stores the good records in one transaction. */
export async function storeRecords(
  store: Store,
  records: LogRecord[],
  isExpired?: (timeMs: number) => boolean,
): Promise<{ added: number; bad: BadRecord[] }> {
  const { rows, bad } = parseRecords(records);
  const kept = rows.filter(({ timeMs }) => !isExpired?.(timeMs));
  return { added: await storeRows(store, kept), bad };
}

/** Leaves out those that are past retention. */
export async function storeFedRecords(store: Store, records: LogRecord[]): ReturnType<typeof storeRecords> {
  return storeRecords(store, records, await expiryTest(store, "events"));
}
