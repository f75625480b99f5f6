/**
 * PostgreSQL's planner takes terms to be independent. So for common ones that never meet it walks the whole log in
 * order of time, expecting to fill the page at any moment.
 */
import { cutToPageSize, type EventRows, findEvents, positionRange, type TermQuery, type Window } from "./audit-search";
import type { Reader } from "./store";

/** Walking through so many events takes about 60 ms. */
const STRETCH = 50_000;
/** If a page would take so many stretches to fill, sorting all the matches is quicker. */
const MOST_STRETCHES = 10;

/** Of the window's events, matching or not. Undefined if it holds fewer. */
async function positionOfNth(
  { db }: Reader,
  query: TermQuery,
  window: Window,
  nth: number,
): Promise<bigint | undefined> {
  const [first, last] = positionRange(query, window);
  const [row] = await db.$queryRawUnsafe<{ position: bigint }[]>(
    `SELECT "position" FROM "AuditEvent" WHERE "position" BETWEEN ${first} AND ${last}
     ORDER BY "position" ${window.descending ? "DESC" : "ASC"} LIMIT 1 OFFSET ${nth - 1}`,
  );
  return row?.position;
}

/** The same matches as `findEvents`. The planner has its way for one stretch, and after that only if it found enough. */
export async function findWithoutLongWalk(
  reader: Reader,
  query: TermQuery,
  window: Omit<Window, "farthest" | "sortAll">,
  stretch = STRETCH,
): Promise<EventRows> {
  const mayMislead = reader.engine === "postgresql" && query.anyOf.length + query.prefixes.length > 1;
  const farthest = mayMislead ? await positionOfNth(reader, query, window, stretch) : undefined;
  const near = await findEvents(reader, query, { ...window, farthest });
  if (farthest === undefined || near.hasMore) return near;
  const found = near.rows.length;
  const sortAll = found * MOST_STRETCHES <= window.limit;
  const rest = await findEvents(reader, query, { ...window, past: farthest, limit: window.limit - found, sortAll });
  return cutToPageSize({ rows: [...near.rows, ...rest.rows], hasMore: rest.hasMore });
}
