import { parseEvent } from "@/lib/audit/event";
import { findWithoutLongWalk } from "@/lib/server/store/audit-plan";
import {
  cutToPageSize,
  PAGE_BYTES,
  type EventRow,
  type EventRows,
  type TermQuery,
  type Window,
} from "@/lib/server/store/audit-search";
import { paysToSift, siftEvents } from "@/lib/server/store/audit-sieve";
import type { Reader } from "@/lib/server/store/store";
import { remembered } from "./remembered";
import { matchesTerms } from "./terms";

const ROWS_PER_ROUND = 100;
/** Below one match in this many events, the index is the faster way. */
const SPARSEST_SCAN = 50;
/** The sieve lets through some events that do not match. */
const SIEVE_MARGIN = 3;

/** A full page from the stretch of the log that the sieve covers, if it holds one. */
async function pageBySieve(reader: Reader, query: TermQuery, window: Window): Promise<EventRows | undefined> {
  if (!(await paysToSift(reader, query))) return undefined;
  const sifted = await siftEvents(reader, query, { ...window, limit: SIEVE_MARGIN * window.limit + ROWS_PER_ROUND });
  const rows = sifted.rows.filter(({ body }) => matchesTerms(parseEvent(body), query));
  return rows.length > window.limit ? { rows: rows.slice(0, window.limit), hasMore: true } : undefined;
}

/**
 * The index is slow for a prefix that half the log has, such as `10.`, but then the next few events fill the page. So
 * those are tried first, for as long as that pays, and then the sieve, in case the matches begin a little further on.
 */
async function search(reader: Reader, query: TermQuery, window: Window): Promise<EventRows> {
  const rows: EventRow[] = [];
  let bytes = 0;
  let { past } = window;
  for (let scanned = 0; rows.length * SPARSEST_SCAN >= scanned; scanned += ROWS_PER_ROUND) {
    const round = await findWithoutLongWalk(
      reader,
      { ...query, prefixes: [] },
      { ...window, past, limit: ROWS_PER_ROUND },
    );
    for (const row of round.rows) {
      if (!matchesTerms(parseEvent(row.body), query)) continue;
      if (rows.length === window.limit || bytes >= PAGE_BYTES) return { rows, hasMore: true };
      rows.push(row);
      bytes += Buffer.byteLength(row.body);
    }
    if (!round.hasMore) return { rows, hasMore: false };
    // The round was cut short by its size, and so must the page be.
    if (round.rows.length < ROWS_PER_ROUND && rows.length > 0) return { rows, hasMore: true };
    past = round.rows.at(-1)?.position;
  }
  const further = { ...window, past, limit: window.limit - rows.length };
  const rest = (await pageBySieve(reader, query, further)) ?? (await findWithoutLongWalk(reader, query, further));
  return cutToPageSize({ rows: [...rows, ...rest.rows], hasMore: rest.hasMore });
}

/** One page of matches in order of time. */
export function findPage(reader: Reader, { query, window }: { query: TermQuery; window: Window }): Promise<EventRows> {
  if (query.prefixes.length === 0) return findWithoutLongWalk(reader, query, window);
  return remembered(reader, query, window, () => search(reader, query, window));
}
