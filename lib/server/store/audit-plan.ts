/**
 * PostgreSQL's planner takes terms to be independent. So for common ones that never meet it walks the whole log in
 * order of time, expecting to fill the page at any moment.
 */
import { type EventRows, findEvents, positionRange, type TermQuery, type Window } from "./audit-search";
import type { Reader } from "./store";

/** Walking through so many events takes about 60 ms. */
const STRETCH = 50_000;

/** Undefined if the window holds fewer events. */
async function positionAfter(
  { db }: Reader,
  query: TermQuery,
  window: Window,
  events: number,
): Promise<bigint | undefined> {
  const [first, last] = positionRange(query, window);
  const [row] = await db.$queryRawUnsafe<{ position: bigint }[]>(
    `SELECT "position" FROM "AuditEvent" WHERE "position" BETWEEN ${first} AND ${last}
     ORDER BY "position" ${window.descending ? "DESC" : "ASC"} LIMIT 1 OFFSET ${events - 1}`,
  );
  return row?.position;
}

/** The same matches as `findEvents`. The planner has its way for one stretch, and after that only if it found some. */
export async function findWithoutLongWalk(
  reader: Reader,
  query: TermQuery,
  window: Window,
  stretch = STRETCH,
): Promise<EventRows> {
  const mayMislead = reader.engine === "postgresql" && query.anyOf.length + query.prefixes.length > 1;
  const farthest = mayMislead ? await positionAfter(reader, query, window, stretch) : undefined;
  const near = await findEvents(reader, query, { ...window, farthest });
  if (farthest === undefined || near.hasMore) return near;
  const found = near.rows.length;
  const beyond = { ...window, past: farthest, limit: window.limit - found, sortAll: found === 0 };
  const rest = await findEvents(reader, query, beyond);
  return { rows: [...near.rows, ...rest.rows], hasMore: rest.hasMore };
}
