/** For a prefix with so many matches that FTS5, which reads them all, is slower than looking through the log's text. */
import { type EventRows, positionRange, readPage, type TermQuery, type Window } from "./audit-search";
import type { Reader } from "./store";

/** FTS5 takes about as long over this many matches as the sieve does over `SIFTED` events. */
const MANY_MATCHES = 100_000;
const SIFTED = 25_000;

/** An event's terms are in its text as they are, unless they are outside ASCII or are numbers, which have many spellings. */
function isSpeltOut(prefix: string): boolean {
  return /^[\w.@-]+$/.test(prefix) && !/^\d+(\.\d*)?(e-?\d*)?$/.test(prefix) && !"infinity".startsWith(prefix);
}

/** Whether `siftEvents` is worth trying before the index. */
export async function paysToSift({ db, engine }: Reader, { prefixes }: TermQuery): Promise<boolean> {
  if (engine !== "sqlite" || !prefixes.some(isSpeltOut)) return false;
  for (const prefix of prefixes) {
    const found = await db.$queryRawUnsafe<unknown[]>(
      `SELECT 1 FROM "AuditVocabulary" WHERE term >= ?1 AND term < ?1 || char(1114111) LIMIT 1 OFFSET ${MANY_MATCHES}`,
      prefix,
    );
    if (found.length > 0) return true;
  }
  return false;
}

/** Of the next `SIFTED` events in the window, all that match the query, and some that do not. SQLite only. */
export function siftEvents(reader: Reader, query: TermQuery, window: Window): Promise<EventRows> {
  const [first, last] = positionRange(query, window);
  const order = `"position" ${window.descending ? "DESC" : "ASC"}`;
  const farthest = `(SELECT "position" FROM "AuditEvent" WHERE "position" BETWEEN ${first} AND ${last}
    ORDER BY ${order} LIMIT 1 OFFSET ${SIFTED - 1})`;
  const range = window.descending
    ? `coalesce(${farthest}, ${first}) AND ${last}`
    : `${first} AND coalesce(${farthest}, ${last})`;
  const patterns = query.prefixes.filter(isSpeltOut).map((prefix) => `%${prefix}%`);
  // The names of an event's own fields are no terms, and nearly every event has one such as `user`.
  const holds = patterns.map(
    (_, index) =>
      `"body" LIKE ?${index + 1} AND EXISTS (SELECT 1 FROM json_each("body") WHERE value LIKE ?${index + 1})`,
  );
  const mayHide = `length("body") < octet_length("body") OR instr("body", '\\u')`;
  const source = `(SELECT "seq", "position", "body" FROM "AuditEvent"
    WHERE "position" BETWEEN ${range} AND (${["true", ...holds].join(" AND ")} OR ${mayHide})
    ORDER BY ${order} LIMIT ${window.limit + 1}) sifted`;
  return readPage(reader, source, order, window.limit, patterns);
}
