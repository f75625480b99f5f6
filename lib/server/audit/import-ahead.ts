/** The import of a process that does nothing else: one core parses the next batch while another stores this one. */
import type { ImportReport } from "@/lib/audit/import-report";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { type Batch, inBatches } from "./batches";
import { reportOn, type StoredBatch } from "./import";
import { type ParsedRecords, parseRecords } from "./parse-records";
import type { ParseThread } from "./parse-thread";
import { SetAside } from "./set-aside";
import { storeRows } from "./store-records";

/** Half of the server's, as two are held at a time. */
const BATCH = { records: 1000, characters: 2 ** 20 };

/** Gives each batch once the next is under way. If the input fails, the batch in hand still comes out first. */
async function* parsedAhead(batches: AsyncIterable<Batch>, thread: ParseThread): AsyncGenerator<ParsedRecords> {
  let inHand: Promise<ParsedRecords> | undefined;
  try {
    for await (const { records, isFull } of batches) {
      // A short log is not worth a thread. A long one goes through it whole, so that times of arrival are in order.
      const next = isFull || inHand ? thread.parse(records) : Promise.resolve(parseRecords(records));
      // Its failure is thrown when its turn comes, if that ever does.
      next.catch(() => {});
      if (inHand) yield await inHand;
      inHand = next;
    }
  } catch (error) {
    if (inHand) yield await inHand;
    throw error;
  }
  if (inHand) yield await inHand;
}

/** Gives what `importEvents` gives. */
export async function importEventsAhead(
  { store, actor }: Context,
  input: AsyncIterable<Uint8Array>,
  thread: ParseThread,
): Promise<ImportReport> {
  requirePermission(actor, "create", "event");
  async function* storeEach(): AsyncGenerator<StoredBatch> {
    for await (const { rows, bad } of parsedAhead(inBatches(input, BATCH), thread))
      yield { read: rows.length + bad.length, added: await storeRows(store, rows), bad };
  }
  return reportOn(storeEach(), new SetAside(store.dataDir));
}
