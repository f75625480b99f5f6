/**
 * Histograms, and pages for a prefix of many words, which may each read much of the index. The page asks again each time
 * that an event is opened, and a live view asks again with each arrival, whether it matches or not.
 */
import { LRUCache } from "lru-cache";
import { parseEvent } from "@/lib/audit/event";
import { toJson } from "@/lib/resources/json";
import { type EventRow, eventsAfter, lastSeq, type TermQuery } from "@/lib/server/store/audit-search";
import { perStore } from "@/lib/server/store/per-store";
import type { Reader } from "@/lib/server/store/store";
import { EVENTS } from "./event-types";
import { matchesTerms } from "./terms";

const MOST_ARRIVALS = 1000;
const LIMITS = { max: 64, maxSize: 4 * 2 ** 20, maxEntrySize: 2 ** 20 };

interface Answer {
  value: unknown;
  /** The newest event, by arrival, that it takes into account. A restore can give its number to another. */
  asOf: EventRow;
}

const answersOf = perStore<LRUCache<string, Answer>, Reader>(
  "auditAnswers",
  () => new LRUCache({ ...LIMITS, sizeCalculation: (answer) => toJson(answer).length }),
);

/** The log's newest event, if nothing since `asOf` bears on the query. Removals count, as each is logged with it. */
async function unchangedUpTo(reader: Reader, query: TermQuery, asOf: EventRow): Promise<EventRow | undefined> {
  const { rows, hasMore } = await eventsAfter(reader, asOf.seq - 1, MOST_ARRIVALS);
  const [first, ...arrivals] = rows;
  if (hasMore || first?.seq !== asOf.seq || first.body !== asOf.body) return undefined;
  const bears = arrivals.some(({ body }) => {
    const event = parseEvent(body);
    return event.event === EVENTS.eventsExpired.event || matchesTerms(event, query);
  });
  return bears ? undefined : rows.at(-1);
}

/**
 * What `find` gives now. It may depend on the matches of `query` and on `details`, and on nothing else. Whoever gets
 * the answer must leave it as it is.
 */
export async function remembered<T>(
  reader: Reader,
  query: TermQuery,
  details: object,
  find: () => Promise<T>,
): Promise<T> {
  const [answers, key] = [answersOf(reader), toJson([query, details])];
  const known = answers.get(key);
  const newest = known && (await unchangedUpTo(reader, query, known.asOf));
  if (known && newest) {
    known.asOf = newest;
    return known.value as T;
  }
  const [asOf] = (await eventsAfter(reader, (await lastSeq(reader)) - 1, 1)).rows;
  const value = await find();
  if (asOf) answers.set(key, { value, asOf });
  return value;
}
