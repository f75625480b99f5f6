import { LRUCache } from "lru-cache";
import { COUNTER_BITS, firstPositionAt, lastPositionAt } from "./audit-position";
import { isTagged, tagOf } from "./audit-prefixes";
import { perStore } from "./per-store";
import type { Reader } from "./store";

export interface TermQuery {
  /** An event must have a term from each of these lists, */
  anyOf: string[][];
  /** and one that starts with each of these. */
  prefixes: string[];
  /** Both ends are included. */
  fromMs?: number;
  toMs?: number;
  /** Leaves out the event at this position, and all before it. */
  above?: bigint;
}

/** No event has it. */
export const NO_TERM = "=";

export interface EventRow {
  seq: number;
  position: bigint;
  body: string;
}

export interface EventRows {
  rows: EventRow[];
  hasMore: boolean;
}

export interface Window {
  descending: boolean;
  /** The position of the last event that was already seen. */
  past?: bigint;
  /** The position of the last event to look at. */
  farthest?: bigint;
  limit: number;
  /** Has PostgreSQL find every match and sort them, where it might read events in order until it has enough. */
  sortAll?: boolean;
}

/** A page ends early once it holds this much, as a single event may be a megabyte. */
export const PAGE_BYTES = 8 * 2 ** 20;
const MOST_EXPANSIONS = 64;

/** Terms hold no quotes or backslashes, so they need no escaping in either engine's query language. */
function expression({ engine }: Reader, { anyOf, prefixes }: TermQuery): string {
  const [quote, star, or, and] = engine === "sqlite" ? ['"', "*", " OR ", " AND "] : ["'", ":*", " | ", " & "];
  const groups = anyOf.map((terms) => `(${terms.map((term) => quote + term + quote).join(or)})`);
  return [...groups, ...prefixes.map((prefix) => quote + prefix + quote + star)].join(and);
}

/** Both ends are included. FTS5 seeks to one bound on each side, so the cursor is folded into the range. */
export function positionRange(
  { fromMs, toMs, above }: TermQuery,
  { descending, past, farthest }: Window,
): [bigint, bigint] {
  let [first, last] = [firstPositionAt(fromMs ?? 0), lastPositionAt(toMs ?? Infinity)];
  if (above !== undefined && above >= first) first = above + 1n;
  if (past !== undefined && descending && past <= last) last = past - 1n;
  if (past !== undefined && !descending && past >= first) first = past + 1n;
  if (farthest !== undefined && descending && farthest > first) first = farthest;
  if (farthest !== undefined && !descending && farthest < last) last = farthest;
  return [first, last];
}

/** The query for the positions of the matches in a window, with `moreColumns` of them, and its parameters. */
function positions(reader: Reader, query: TermQuery, window: Window, moreColumns = ""): [string, ...string[]] {
  const [[first, last], { descending, limit, sortAll }] = [positionRange(query, window), window];
  const select = (column: string, source: string): string =>
    `SELECT ${column} AS "position" ${moreColumns} FROM ${source} ${column} BETWEEN ${first} AND ${last}`;
  const page = (all: string): string => `${all} ORDER BY 1 ${descending ? "DESC" : "ASC"} LIMIT ${limit}`;
  const terms = expression(reader, query);
  if (terms === "") return [page(select(`"position"`, `"AuditEvent" WHERE`))];
  if (reader.engine === "sqlite") return [page(select("rowid", `"AuditTerms"(?) WHERE`)), terms];
  const matches = select(`"position"`, `"AuditEvent" WHERE "terms" @@ $1::tsquery AND`);
  return [page(sortAll ? `WITH matches AS MATERIALIZED (${matches}) SELECT * FROM matches` : matches), terms];
}

export async function readPage(
  { db }: Reader,
  source: string,
  order: string,
  limit: number,
  parameters: string[],
): Promise<EventRows> {
  const found = await db.$queryRawUnsafe<{ seq: number | bigint; at: string; body: string | null }[]>(
    `SELECT "seq", CAST("position" AS TEXT) AS at,
       CASE WHEN sum(octet_length("body")) OVER (ORDER BY ${order}) - octet_length("body") < ${PAGE_BYTES} THEN "body" END AS body
     FROM ${source} ORDER BY ${order}`,
    ...parameters,
  );
  const rows = found
    .slice(0, limit)
    .flatMap(({ seq, at, body }) => (body === null ? [] : { seq: Number(seq), position: BigInt(at), body }));
  return { rows, hasMore: found.length > rows.length };
}

/** Holds a page that was put together from several reads to the size of one. */
export function cutToPageSize(page: EventRows): EventRows {
  let bytes = 0;
  for (const [index, { body }] of page.rows.entries()) {
    if (bytes >= PAGE_BYTES) return { rows: page.rows.slice(0, index), hasMore: true };
    bytes += Buffer.byteLength(body);
  }
  return page;
}

/** Matches in order of time. */
export function findEvents(reader: Reader, query: TermQuery, window: Window): Promise<EventRows> {
  const [matches, ...parameters] = positions(reader, query, { ...window, limit: window.limit + 1 });
  const order = `"position" ${window.descending ? "DESC" : "ASC"}`;
  return readPage(reader, `"AuditEvent" WHERE "position" IN (${matches})`, order, window.limit, parameters);
}

/** All events in order of arrival. */
export function eventsAfter(reader: Reader, seq: number, limit: number): Promise<EventRows> {
  const source = `(SELECT "seq", "position", "body" FROM "AuditEvent" WHERE "seq" > ${seq} ORDER BY "seq" LIMIT ${limit + 1}) page`;
  return readPage(reader, source, `"seq"`, limit, []);
}

/** Zero for an empty log. */
export async function lastSeq({ db }: Reader): Promise<number> {
  return (await db.auditEvent.findFirst({ select: { seq: true }, orderBy: { seq: "desc" } }))?.seq ?? 0;
}

/** Each step jumps to the next term, without reading the events of the one before. */
const TERMS_WITH_PREFIX = `
  WITH RECURSIVE found(term) AS (
    SELECT (SELECT term FROM "AuditVocabulary" WHERE term >= ?1 LIMIT 1)
    UNION ALL
    SELECT (SELECT v.term FROM "AuditVocabulary" v WHERE v.term >= found.term || char(1) LIMIT 1)
    FROM found WHERE substr(term, 1, length(?1)) = ?1 LIMIT ${MOST_EXPANSIONS + 1}
  ) SELECT term FROM found WHERE substr(term, 1, length(?1)) = ?1`;

/** Those found to stand for many terms, which takes some milliseconds. A stale entry costs time and changes no result. */
const broadPrefixes = perStore<LRUCache<string, true>, Reader>("broadPrefixes", () => new LRUCache({ max: 256 }));

/** Undefined if they are too many to list in a query. SQLite only. */
export async function termsStarting(reader: Reader, prefix: string): Promise<string[] | undefined> {
  const broad = broadPrefixes(reader);
  if (broad.has(prefix)) return undefined;
  const found = await reader.db.$queryRawUnsafe<{ term: string }[]>(TERMS_WITH_PREFIX, prefix);
  if (found.length > MOST_EXPANSIONS) broad.set(prefix, true);
  return broad.has(prefix) ? undefined : found.map(({ term }) => term);
}

/**
 * Puts whole terms, which FTS5 reads lazily, in the place of each prefix that has a tag or stands for few terms. Those
 * that are left are broad.
 */
export async function expandPrefixes(reader: Reader, query: TermQuery): Promise<TermQuery> {
  if (reader.engine !== "sqlite") return query;
  const expanded: TermQuery = { ...query, anyOf: [...query.anyOf], prefixes: [] };
  for (const prefix of query.prefixes) {
    const terms = (await isTagged(reader, prefix)) ? [tagOf(prefix)] : await termsStarting(reader, prefix);
    if (terms) expanded.anyOf.push(terms.length > 0 ? terms : [NO_TERM]);
    else expanded.prefixes.push(prefix);
  }
  return expanded;
}

export interface Buckets {
  startMs: number;
  widthMs: number;
  /** At most 200. */
  count: number;
}

interface BucketCounts {
  counts: number[];
  /** With terms, only the newest `limit` are counted. This says that there were more. */
  capped: boolean;
  /** The position of the newest of those. */
  firstUncounted?: bigint;
  /** Those of the counted that also match `subset`, if that was found on the way. */
  subsetCounts?: number[];
}

/** The matches in each bucket. */
export async function countByBucket(
  reader: Reader,
  query: TermQuery,
  buckets: Buckets,
  limit: number,
  subset?: TermQuery,
): Promise<BucketCounts> {
  if (expression(reader, query) === "") return { counts: await countAll(reader, query, buckets), capped: false };

  const isSqlite = reader.engine === "sqlite";
  // PostgreSQL reads each match's row anyway. FTS5 takes so long over a broad prefix that listing the whole subset is
  // quicker than a second query.
  const marksSubset = subset !== undefined && (!isSqlite || query.prefixes.length > 0);
  const column = marksSubset && !isSqlite ? `, "terms" @@ $2::tsquery AS "inSubset"` : "";
  const [matches, ...parameters] = positions(reader, query, { descending: true, limit: limit + 1 }, column);
  if (marksSubset) parameters[isSqlite ? "unshift" : "push"](expression(reader, subset));
  const bucket = `(("position" >> ${COUNTER_BITS}) - ${buckets.startMs}) / ${buckets.widthMs}`;
  const inSubset = isSqlite ? `"position" IN (SELECT rowid FROM "AuditTerms"(?))` : `"inSubset"`;
  // A character for each match, tallied here, takes a fraction of the time that SQLite's GROUP BY spends sorting.
  const mark = isSqlite ? `char(max(${bucket}, 0) + 1)` : `chr(greatest(${bucket}, 0)::int + 1)`;
  const flags = marksSubset ? `string_agg(CASE WHEN ${inSubset} THEN 'y' ELSE 'n' END, '')` : "''";
  const [row] = await reader.db.$queryRawUnsafe<{ marks: string | null; flags: string | null; oldest: string }[]>(
    `SELECT string_agg(${mark}, '') AS marks, ${flags} AS flags, CAST(min("position") AS TEXT) AS oldest
     FROM (${matches}) matches`,
    ...parameters,
  );
  const text = row?.marks ?? "";
  const [counts, subsetCounts] = [Array<number>(buckets.count).fill(0), Array<number>(buckets.count).fill(0)];
  for (let index = 0; index < Math.min(text.length, limit); index++) {
    const at = text.charCodeAt(index) - 1;
    counts[at]!++;
    if (row!.flags![index] === "y") subsetCounts[at]!++;
  }
  const capped = text.length > limit;
  return {
    counts,
    capped,
    ...(capped && { firstUncounted: BigInt(row!.oldest) }),
    ...(marksSubset && { subsetCounts }),
  };
}

async function countAll({ db }: Reader, query: TermQuery, { startMs, widthMs, count }: Buckets): Promise<number[]> {
  const counts = Array.from({ length: count }, (_, index) => {
    const first = firstPositionAt(index === 0 ? (query.fromMs ?? 0) : startMs + index * widthMs);
    const last = lastPositionAt(Math.min(startMs + (index + 1) * widthMs - 1, query.toMs ?? Infinity));
    return `(SELECT count(*) FROM "AuditEvent" WHERE "position" BETWEEN ${first} AND ${last}) AS b${index}`;
  });
  const [row = {}] = await db.$queryRawUnsafe<Record<string, number | bigint>[]>(`SELECT ${counts.join()}`);
  return Object.values(row).map(Number);
}
