import type { EventFilter } from "@/lib/audit/filter";
import { type Histogram, roundWidth } from "@/lib/audit/histogram";
import { firstPositionAt, timeAt } from "@/lib/server/store/audit-position";
import {
  type Buckets,
  countByBucket,
  expandPrefixes,
  findEvents,
  type TermQuery,
} from "@/lib/server/store/audit-search";
import type { Reader } from "@/lib/server/store/store";
import { MAX_COUNTED } from "./limits";
import { remembered } from "./remembered";
import { queryOf } from "./terms";

const MOST_BUCKETS = 100;

/** The range that was asked for, with an open end closed by the log's own. Empty if that holds no event. */
async function bucketsFor(reader: Reader, { from, to }: EventFilter): Promise<Buckets | undefined> {
  const edge = async (descending: boolean, fromMs = from): Promise<number | undefined> => {
    const { rows } = await findEvents(reader, { anyOf: [], prefixes: [], fromMs, toMs: to }, { descending, limit: 1 });
    return rows[0] && timeAt(rows[0].position);
  };
  const newest = await edge(true);
  if (newest === undefined) return undefined;
  const placed = (ms: number): number => timeAt(firstPositionAt(ms));
  // Go's zero time is filed at the very start. It goes in the first bucket instead of stretching the chart to 1970.
  const first = placed(from ?? (await edge(false, 1)) ?? newest);
  const last = placed(to ?? (from === undefined ? newest : Math.max(newest, Date.now())));
  const widthMs = roundWidth(last - first, MOST_BUCKETS);
  const startMs = first - (first % widthMs);
  return { startMs, widthMs, count: Math.floor((last - startMs) / widthMs) + 1 };
}

async function countIn(
  reader: Reader,
  query: TermQuery,
  buckets: Buckets,
  outcome: EventFilter["outcome"],
): Promise<Histogram> {
  const { startMs: start, widthMs: width } = buckets;
  const failure = queryOf({ outcome: "failure" });
  const subset = outcome ? undefined : failure;
  const { counts, capped, firstUncounted, subsetCounts } = await countByBucket(
    reader,
    query,
    buckets,
    MAX_COUNTED,
    subset,
  );
  if (subsetCounts) return { start, width, counts, failures: subsetCounts, capped };
  if (outcome) return { start, width, counts, failures: counts.map((n) => (outcome === "failure" ? n : 0)), capped };

  const anyOf = [...query.anyOf, ...failure.anyOf];
  const failed = await countByBucket(reader, { ...query, anyOf, above: firstUncounted }, buckets, 2 ** 28);
  return { start, width, counts, failures: counts.map((n, index) => Math.min(n, failed.counts[index]!)), capped };
}

export async function countMatches(reader: Reader, filter: EventFilter): Promise<Histogram> {
  const buckets = await bucketsFor(reader, filter);
  if (!buckets) return { start: 0, width: 0, counts: [], failures: [], capped: false };
  // Events that arrive meanwhile must not fall past the last bucket.
  const toMs = Math.min(filter.to ?? Infinity, buckets.startMs + buckets.count * buckets.widthMs - 1);
  const query = await expandPrefixes(reader, { ...queryOf(filter), toMs });
  return remembered(reader, query, buckets, () => countIn(reader, query, buckets, filter.outcome));
}
