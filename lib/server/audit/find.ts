import { parseEvent } from "@/lib/audit/event";
import {
  type EventRow,
  type EventRows,
  findEvents,
  type TermQuery,
  type Window,
} from "@/lib/server/store/audit-search";
import type { Reader } from "@/lib/server/store/store";
import { matchesTerms } from "./terms";

const ROWS_PER_ROUND = 100;
/** Below one match in this many events, the index is the faster way. */
const SPARSEST_SCAN = 50;

/**
 * One page of matches in order of time. The index is slow for a prefix that half the log has, such as `10.`, but then
 * the next few events fill the page. So those are tried first, for as long as that pays.
 */
export async function findPage(
  reader: Reader,
  { query, window }: { query: TermQuery; window: Window },
): Promise<EventRows> {
  if (query.prefixes.length === 0) return findEvents(reader, query, window);

  const rows: EventRow[] = [];
  let { past } = window;
  for (let scanned = 0; rows.length * SPARSEST_SCAN >= scanned; scanned += ROWS_PER_ROUND) {
    const round = await findEvents(reader, { ...query, prefixes: [] }, { ...window, past, limit: ROWS_PER_ROUND });
    for (const row of round.rows) {
      if (!matchesTerms(parseEvent(row.body), query)) continue;
      if (rows.length === window.limit) return { rows, hasMore: true };
      rows.push(row);
    }
    if (!round.hasMore) return { rows, hasMore: false };
    // The round was cut short by its size, and so must the page be.
    if (round.rows.length < ROWS_PER_ROUND && rows.length > 0) return { rows, hasMore: true };
    past = round.rows.at(-1)?.position;
  }
  const rest = await findEvents(reader, query, { ...window, past, limit: window.limit - rows.length });
  return { rows: [...rows, ...rest.rows], hasMore: rest.hasMore };
}
