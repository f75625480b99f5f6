import { z } from "zod";
import { parseEvent } from "@/lib/audit/event";
import type { EventFilter } from "@/lib/audit/filter";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { firstPositionAt, lastPositionAt } from "@/lib/server/store/audit-position";
import { type EventRow, eventsAfter, expandPrefixes, lastSeq, type TermQuery } from "@/lib/server/store/audit-search";
import type { Store } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";
import { MAX_PAGE_SIZE, SMALL_LOG } from "./limits";
import { matchesTerms, queryOf } from "./terms";

export const pagingSchema = z.object({
  order: z
    .enum(["newest", "oldest", "arrival"])
    .default("newest")
    .describe("By `time`, or by arrival, which a cursor can follow without ever skipping an event"),
  cursor: z.string().optional().describe("From the page before. By arrival, `end` skips all that is in the log now"),
  until: z.string().optional().describe("By time: leave out what arrived after this cursor by arrival"),
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).default(100),
});

export type Paging = z.output<typeof pagingSchema>;

export interface EventPage {
  rows: EventRow[];
  /** Where this page ended. By arrival there always is one, to come back with for later events. */
  cursor: string | undefined;
  hasMore: boolean;
}

export async function searchEvents({ store, actor }: Context, filter: EventFilter, paging: Paging): Promise<EventPage> {
  requirePermission(actor, "list", "event");
  return (paging.order === "arrival" ? byArrival : byTime)(store, queryOf(filter), paging);
}

export const ARRIVAL_CURSOR = /^a\d{1,15}$/;
export const TIME_CURSOR = /^t\d{1,19}$/;

/** Serves either order of time, from this event on. */
export function cursorAt({ position }: EventRow): string {
  return `t${position}`;
}

function readCursor(cursor: string, pattern: RegExp): string {
  if (!pattern.test(cursor)) throw new ServiceError("invalid", "cursor: it does not come from a page in this order");
  return cursor.slice(1);
}

async function byTime(store: Store, wanted: TermQuery, { order, cursor, until, limit }: Paging): Promise<EventPage> {
  const newestSeq = until ? Number(readCursor(until, ARRIVAL_CURSOR)) : Infinity;
  const past = cursor ? BigInt(readCursor(cursor, TIME_CURSOR)) : undefined;
  const query = await expandPrefixes(store, wanted);
  const light = query.prefixes.length === 0 || (await lastSeq(store)) <= SMALL_LOG;
  const window = { descending: order === "newest", past, limit };
  const { rows, hasMore } = await offThread(store, "findPage", { query, window }, { light, shared: true });
  return {
    rows: rows.filter(({ seq }) => seq <= newestSeq),
    hasMore,
    cursor: hasMore ? cursorAt(rows.at(-1)!) : undefined,
  };
}

/** Reads a bounded stretch of the log, so a page may be short or empty while `hasMore` is true. */
async function byArrival(store: Store, query: TermQuery, { cursor, limit }: Paging): Promise<EventPage> {
  if (cursor === "end") return { rows: [], hasMore: false, cursor: `a${await lastSeq(store)}` };
  const after = cursor ? Number(readCursor(cursor, ARRIVAL_CURSOR)) : 0;
  const hasTerms = query.anyOf.length + query.prefixes.length > 0;
  const [first, last] = [firstPositionAt(query.fromMs ?? 0), lastPositionAt(query.toMs ?? Infinity)];

  const read = await eventsAfter(store, after, hasTerms || query.fromMs || query.toMs ? MAX_PAGE_SIZE : limit);
  const matches = read.rows.filter(
    (row) => row.position >= first && row.position <= last && (!hasTerms || matchesTerms(parseEvent(row.body), query)),
  );
  const rows = matches.slice(0, limit);
  const isCut = matches.length > limit;
  return { rows, hasMore: isCut || read.hasMore, cursor: `a${(isCut ? rows : read.rows).at(-1)?.seq ?? after}` };
}

/** The JSON of every match, a page at a time. */
export async function* allPages(
  context: Context,
  filter: EventFilter,
  order: Paging["order"],
  limit = Infinity,
): AsyncGenerator<string[]> {
  let cursor: string | undefined;
  for (let left = limit; left > 0;) {
    const paging = { order, cursor, limit: Math.min(left, MAX_PAGE_SIZE) };
    const page = await searchEvents(context, filter, paging);
    yield page.rows.map(({ body }) => body);
    if (!page.hasMore) return;
    left -= page.rows.length;
    cursor = page.cursor;
  }
}

export async function getEvent({ store, actor }: Context, seq: number): Promise<EventRow | undefined> {
  requirePermission(actor, "list", "event");
  if (!Number.isSafeInteger(seq) || seq < 1) return undefined;
  return (await eventsAfter(store, seq - 1, 1)).rows.find((row) => row.seq === seq);
}

export interface Facet {
  value: string;
  count: number;
}

const MOST_FACETS = 1000;

/** The commonest event types and users of the whole log. */
export async function eventFacets({ store, actor }: Context): Promise<{ types: Facet[]; users: Facet[] }> {
  requirePermission(actor, "list", "event");
  const commonest = (field: string): Promise<Facet[]> =>
    store.db.auditFacet.findMany({
      where: { field },
      select: { value: true, count: true },
      orderBy: [{ count: "desc" }, { value: "asc" }],
      take: MOST_FACETS,
    });
  return { types: await commonest("event"), users: await commonest("user") };
}
