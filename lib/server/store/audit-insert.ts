import { slicesOf } from "@/lib/common/lists";
import { measure } from "@/lib/server/metrics/measure";
import { COUNTER_BITS, firstPositionAt, timeAt } from "./audit-position";
import { indexNewEvents } from "./audit-prefixes";
import { storable } from "./bulk";
import type { Engine, Transaction } from "./store";

export interface NewEventRow {
  timeMs: number;
  /** Exactly 30 ASCII characters. */
  fingerprint: string;
  event: string;
  user: string | undefined;
  /** Split by spaces. */
  terms: string;
  body: string;
}

interface PlacedRow {
  position: bigint;
  row: NewEventRow;
}

const ROWS_PER_STATEMENT = 2000;
const LONGEST_FACET = 255;
const LAST_COUNT = (1n << COUNTER_BITS) - 1n;

/** Each statement takes one JSON parameter. Positions travel as text, being too large for JavaScript's JSON. */
const SQL: Record<Engine, { known: string; taken: string; facets: string }> = {
  sqlite: {
    known: `SELECT "fingerprint" FROM "AuditEvent" WHERE "fingerprint" IN (SELECT value FROM json_each(?))`,
    taken: `SELECT CAST(last AS TEXT) AS last FROM (
      SELECT (SELECT max("position") FROM "AuditEvent" WHERE "position"
        BETWEEN j.value << ${COUNTER_BITS} AND (j.value << ${COUNTER_BITS}) + ${LAST_COUNT}) AS last
      FROM json_each(?) j) WHERE last IS NOT NULL`,
    facets: `SELECT value ->> 0, value ->> 1, value ->> 2 FROM json_each(?) WHERE true`,
  },
  postgresql: {
    known: `SELECT "fingerprint" FROM json_array_elements_text($1::json) wanted,
      LATERAL (SELECT "fingerprint" FROM "AuditEvent" WHERE "fingerprint" = wanted COLLATE "C" LIMIT 1) found`,
    taken: `SELECT "position"::text AS last FROM json_array_elements_text($1::json) ms,
      LATERAL (SELECT "position" FROM "AuditEvent" WHERE "position"
        BETWEEN ms::bigint << ${COUNTER_BITS} AND (ms::bigint << ${COUNTER_BITS}) + ${LAST_COUNT}
        ORDER BY "position" DESC LIMIT 1) found`,
    facets: `SELECT r ->> 0, r ->> 1, (r ->> 2)::float FROM jsonb_array_elements($1::jsonb) r`,
  },
};

/** Appends, in order, the events that the log does not hold yet, and says how many those were. */
export async function insertEvents(tx: Transaction, rows: readonly NewEventRow[]): Promise<number> {
  let added = 0;
  for (const batch of slicesOf(rows, ROWS_PER_STATEMENT)) {
    const fresh = await withoutKnown(tx, batch);
    if (fresh.length === 0) continue;
    await (tx.engine === "sqlite" ? insertOnSqlite : insertOnPostgresql)(tx, await place(tx, fresh));
    await countFacets(tx, fresh);
    added += fresh.length;
  }
  tx.afterCommit(() => measure("eventsAppended", added));
  return added;
}

async function withoutKnown({ db, engine }: Transaction, rows: NewEventRow[]): Promise<NewEventRow[]> {
  const wanted = JSON.stringify(rows.map(({ fingerprint }) => fingerprint));
  const found = await db.$queryRawUnsafe<{ fingerprint: string }[]>(SQL[engine].known, wanted);
  const seen = new Set(found.map(({ fingerprint }) => fingerprint));
  return rows.filter(({ fingerprint }) => !seen.has(fingerprint) && seen.add(fingerprint));
}

/** The next position in each row's millisecond, or in a following one should a million events have filled it. */
async function place({ db, engine }: Transaction, rows: NewEventRow[]): Promise<PlacedRow[]> {
  const lastTaken = new Map<number, bigint>();
  async function lookUp(times: number[]): Promise<void> {
    const found = await db.$queryRawUnsafe<{ last: string }[]>(SQL[engine].taken, JSON.stringify(times));
    for (const { last } of found) lastTaken.set(timeAt(BigInt(last)), BigInt(last));
  }

  const times = rows.map(({ timeMs }) => timeAt(firstPositionAt(timeMs)));
  await lookUp([...new Set(times)]);
  const placed: PlacedRow[] = [];
  for (const [index, row] of rows.entries()) {
    let ms = times[index]!;
    while (((lastTaken.get(ms) ?? 0n) & LAST_COUNT) === LAST_COUNT) if (!lastTaken.has(++ms)) await lookUp([ms]);
    const position = (lastTaken.get(ms) ?? (BigInt(ms) << COUNTER_BITS) - 1n) + 1n;
    lastTaken.set(ms, position);
    placed.push({ position, row });
  }
  return placed;
}

async function insertOnPostgresql(tx: Transaction, rows: PlacedRow[]): Promise<void> {
  const cells = rows.map(({ position, row }) => [
    String(position),
    row.fingerprint,
    storable(row.event),
    row.body,
    row.terms,
  ]);
  await tx.execute(
    `INSERT INTO "AuditEvent" ("position", "fingerprint", "event", "body", "terms")
     SELECT (r ->> 0)::bigint, r ->> 1, r ->> 2, r ->> 3, array_to_tsvector(string_to_array(r ->> 4, ' '))
     FROM jsonb_array_elements($1::jsonb) r`,
    [JSON.stringify(cells)],
  );
}

/**
 * The statement takes an object, into which bodies go as they are, being JSON already. The small columns ride in the
 * key, at fixed widths.
 */
async function insertOnSqlite(tx: Transaction, rows: PlacedRow[]): Promise<void> {
  const entries = rows.map(({ position, row }) => {
    const key = String(position).padEnd(20) + row.fingerprint + storable(row.event);
    return `${JSON.stringify(key)}:${row.body}`;
  });
  const terms = rows.map(({ position, row }) => ({ position, terms: row.terms }));
  await indexNewEvents(tx, terms, () =>
    tx.execute(
      `INSERT OR FAIL INTO "AuditEvent" ("position", "fingerprint", "event", "body")
       SELECT CAST(key AS INTEGER), substr(key, 21, 30), substr(key, 51), value FROM json_each(?)`,
      [`{${entries.join()}}`],
    ),
  );
}

/** With a `step` of -1, for events that are removed. */
export async function countFacets(
  tx: Transaction,
  rows: readonly Pick<NewEventRow, "event" | "user">[],
  step = 1,
): Promise<void> {
  const cells = (["event", "user"] as const).flatMap((field) => {
    const counts = new Map<string, number>();
    for (const { [field]: value } of rows) {
      if (value === undefined || value.length > LONGEST_FACET) continue;
      const key = storable(value);
      counts.set(key, (counts.get(key) ?? 0) + step);
    }
    return [...counts].map(([value, count]) => [field, value, count]);
  });
  await tx.execute(
    `INSERT INTO "AuditFacet" ("field", "value", "count") ${SQL[tx.engine].facets}
     ON CONFLICT ("field", "value") DO UPDATE SET "count" = "AuditFacet"."count" + excluded."count"`,
    [JSON.stringify(cells)],
  );
}
