import { parseEvent, userOf } from "@/lib/audit/event";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { SYSTEM } from "@/lib/server/context";
import { deleteEventsBetween } from "@/lib/server/store/audit-delete";
import { firstPositionAt, timeAt } from "@/lib/server/store/audit-position";
import { findEvents } from "@/lib/server/store/audit-search";
import type { Reader, Store } from "@/lib/server/store/store";
import { EARLIEST_REAL_MS } from "./period";

const EVENTS_PER_WRITE = 1000;

function positionsBefore(ms: number): { gte: bigint; lt: bigint } {
  return { gte: firstPositionAt(EARLIEST_REAL_MS), lt: firstPositionAt(ms) };
}

export function countEventsBefore({ db }: Reader, beforeMs: number): Promise<number> {
  return db.auditEvent.count({ where: { position: positionsBefore(beforeMs) } });
}

export async function hasEventsBefore({ db }: Reader, beforeMs: number): Promise<boolean> {
  return !!(await db.auditEvent.findFirst({ where: { position: positionsBefore(beforeMs) }, select: { seq: true } }));
}

/**
 * Removes the oldest batch of events from before a time, and says how many those were. The event that tells of it is
 * in the same transaction, so the record is exact after a crash, and the log's highest `seq` never falls.
 */
export function removeOldestEvents(store: Store, { beforeMs }: { beforeMs: number }): Promise<number> {
  return store.write(async (tx) => {
    const query = { anyOf: [], prefixes: [], fromMs: EARLIEST_REAL_MS, toMs: beforeMs - 1 };
    const { rows } = await findEvents(tx, query, { descending: false, limit: EVENTS_PER_WRITE });
    const [first, last] = [rows[0], rows.at(-1)];
    if (!first || !last) return 0;
    const counted = rows.map(({ body }) => parseEvent(body)).map((each) => ({ event: each.event, user: userOf(each) }));
    await deleteEventsBetween(tx, first.position, last.position, counted);
    const facts = {
      count: rows.length,
      oldest: new Date(timeAt(first.position)),
      newest: new Date(timeAt(last.position)),
      older_than: new Date(beforeMs),
    };
    await recordEvents(tx, SYSTEM, [{ ...EVENTS.eventsExpired, ...facts }]);
    return rows.length;
  });
}
