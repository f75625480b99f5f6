import { type ImportReport, MOST_REPORTED_LINES } from "@/lib/audit/import-report";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import type { Store } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";
import { inBatches } from "./batches";
import type { BadRecord } from "./parse-records";
import { SetAside } from "./set-aside";

/** Large enough to spread the cost of a commit, small enough to keep other writers waiting only briefly. */
const BATCH = { records: 2000, characters: 2 * 2 ** 20 };
const LIGHT_CHARACTERS = 100_000;

export interface StoredBatch {
  read: number;
  added: number;
  bad: BadRecord[];
}

/** Sums up an import, and sets its bad records aside as they come. */
export async function reportOn(batches: AsyncIterable<StoredBatch>, setAside: SetAside): Promise<ImportReport> {
  const report: ImportReport = { added: 0, duplicates: 0, rejected: 0, problems: [] };
  for await (const { read, added, bad } of batches) {
    await setAside.add(bad);
    report.added += added;
    report.duplicates += read - added - bad.length;
    report.rejected += bad.length;
    report.set_aside = setAside.path;
    const reported = bad.slice(0, MOST_REPORTED_LINES - report.problems.length);
    report.problems.push(...reported.map(({ line, problem }) => ({ line, problem })));
  }
  return report;
}

/**
 * Streams one log into the store. Each batch is committed as it is read, so a repeat after a failure adds the rest.
 * A log that is `fed` comes by itself, perhaps again, so its events that are past retention count as duplicates.
 */
export async function storeLog(
  store: Store,
  input: AsyncIterable<Uint8Array>,
  setAside: SetAside,
  { fed = false } = {},
): Promise<ImportReport> {
  const task = fed ? "storeFedRecords" : "storeRecords";
  async function* storeEach(): AsyncGenerator<StoredBatch> {
    for await (const { records, characters } of inBatches(input, BATCH)) {
      const stored = await offThread(store, task, records, { light: characters < LIGHT_CHARACTERS });
      yield { read: records.length, ...stored };
    }
  }
  return reportOn(storeEach(), setAside);
}

export async function importEvents({ store, actor }: Context, input: AsyncIterable<Uint8Array>): Promise<ImportReport> {
  requirePermission(actor, "create", "event");
  return storeLog(store, input, new SetAside(store.dataDir));
}
