import type { EventFilter } from "@/lib/audit/filter";
import type { Context } from "@/lib/server/context";
import type { EventRow } from "@/lib/server/store/audit-search";
import { cursorAt, searchEvents, TIME_CURSOR } from "./search";

const PAGE_SIZE = 50;

export interface BrowsedPage {
  /** Newest first. */
  rows: EventRow[];
  /** For `after` and `before`, where there is such a page. */
  newer?: string;
  older?: string;
  /** The end of the log by arrival, taken before the rows were. */
  latest?: string;
}

/** A page for people, who step both ways. A cursor that leads nowhere gives the newest page. */
export async function browseEvents(
  context: Context,
  filter: EventFilter,
  { before = "", after = "" }: { before?: string; after?: string },
): Promise<BrowsedPage> {
  const { cursor: latest } = await searchEvents(context, {}, { order: "arrival", cursor: "end", limit: 1 });
  if (TIME_CURSOR.test(after)) {
    const { rows, cursor } = await searchEvents(context, filter, { order: "oldest", cursor: after, limit: PAGE_SIZE });
    if (cursor) return { rows: rows.toReversed(), newer: cursor, older: cursorAt(rows[0]!), latest };
  }
  if (TIME_CURSOR.test(before)) {
    const { rows, cursor } = await searchEvents(context, filter, { order: "newest", cursor: before, limit: PAGE_SIZE });
    if (rows[0]) return { rows, newer: cursorAt(rows[0]), older: cursor, latest };
  }
  const { rows, cursor } = await searchEvents(context, filter, { order: "newest", limit: PAGE_SIZE });
  return { rows, older: cursor, latest };
}
