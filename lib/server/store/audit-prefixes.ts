/**
 * FTS5 reads every match of a prefix before it gives the first, but reads a whole term lazily. So a prefix that is
 * common in the log gets a term of its own, its tag, in each event that it matches. SQLite only.
 */
import { decodeJson } from "@/lib/common/json";
import { prefixFinder } from "./prefix-finder";
import type { Reader, Store, Transaction } from "./store";

/** No word starts with `=`, and a filter's term has only one. */
const TAG = "==";
const PAGES_PER_STEP = 100;
const LAST_SEQ = `(SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'AuditEvent')`;

/** For whoever has just written the whole log, with its tags. */
export const NOTE_ALL_TAGGED = `UPDATE "AuditPrefix" SET "reached" = NULL, "lastSeq" = ${LAST_SEQ}`;

export function tagOf(prefix: string): string {
  return TAG + prefix;
}

/** Undefined for a term that is no tag. */
export function prefixOfTag(term: string): string | undefined {
  return term.startsWith(TAG) ? term.slice(TAG.length) : undefined;
}

export interface TaggedPrefix {
  prefix: string;
  /** Older events past this position still lack the tag. Undefined once all have it, and only then may a search use it. */
  reached?: bigint;
}

export async function taggedPrefixes({ db }: Reader): Promise<TaggedPrefix[]> {
  const [row] = await db.$queryRawUnsafe<{ list: string }[]>(
    `SELECT json_group_array(json_array("prefix", CAST("reached" AS TEXT))) AS list FROM "AuditPrefix"`,
  );
  const rows = decodeJson(row!.list) as [prefix: string, reached: string | null][];
  return rows.map(([prefix, reached]) => ({ prefix, reached: reached === null ? undefined : BigInt(reached) }));
}

export async function isTagged({ db }: Reader, prefix: string): Promise<boolean> {
  const sql = `SELECT 1 FROM "AuditPrefix" WHERE "prefix" = ? AND "reached" IS NULL AND "lastSeq" = ${LAST_SEQ}`;
  return (await db.$queryRawUnsafe<unknown[]>(sql, prefix)).length > 0;
}

/** From now on, new events get the tags of these prefixes and of no others. */
export async function chooseTaggedPrefixes(tx: Transaction, prefixes: readonly string[]): Promise<void> {
  const list = [JSON.stringify(prefixes)];
  await tx.execute(`DELETE FROM "AuditPrefix" WHERE "prefix" NOT IN (SELECT value FROM json_each(?))`, list);
  await tx.execute(`INSERT OR IGNORE INTO "AuditPrefix" SELECT value, -1, ${LAST_SEQ} FROM json_each(?)`, list);
}

/** Notes that the events up to a position have all their tags. Without one, the whole log has. */
export async function noteTagged(tx: Transaction, position?: bigint): Promise<void> {
  await tx.execute(`UPDATE "AuditPrefix" SET "reached" = max("reached", ${position ?? "NULL"})`, []);
}

/** Gives the function that adds the tags of `prefixes` to an event's terms. */
export function tagger(prefixes: readonly string[]): (terms: string) => string {
  const prefixesIn = prefixFinder(prefixes);
  return (terms) => [terms, ...prefixesIn(terms)].join(` ${TAG}`);
}

export interface IndexEntry {
  position: bigint;
  /** Split by spaces. */
  terms: string;
}

async function writeEntries(tx: Transaction, entries: readonly IndexEntry[]): Promise<void> {
  const withTags = tagger((await taggedPrefixes(tx)).map(({ prefix }) => prefix));
  // FTS5 starts a new segment whenever a rowid is lower than the one before.
  const sorted = entries.toSorted((a, b) => (a.position < b.position ? -1 : 1));
  // Terms need no escapes.
  const fields = sorted.map(({ position, terms }) => `"${position}":"${withTags(terms)}"`);
  await tx.execute(`INSERT INTO "AuditTerms" (rowid, terms) SELECT CAST(key AS INTEGER), value FROM json_each(?)`, [
    `{${fields.join()}}`,
  ]);
}

/**
 * Stores events with `insert`, and then indexes them. A process of an older release, still running after an upgrade,
 * stores events without tags. That shows as a gap in the numbers, and the log is then tagged from its start again.
 */
export async function indexNewEvents(
  tx: Transaction,
  entries: readonly IndexEntry[],
  insert: () => Promise<unknown>,
): Promise<void> {
  await tx.execute(`UPDATE "AuditPrefix" SET "reached" = -1 WHERE "lastSeq" <> ${LAST_SEQ}`, []);
  await insert();
  await writeEntries(tx, entries);
  await tx.execute(`UPDATE "AuditPrefix" SET "lastSeq" = ${LAST_SEQ}`, []);
}

/** For events that the index has already. */
export async function indexEventsAgain(tx: Transaction, entries: readonly IndexEntry[]): Promise<void> {
  const positions = `[${entries.map(({ position }) => position).join()}]`;
  await tx.execute(`DELETE FROM "AuditTerms" WHERE rowid IN (SELECT value FROM json_each(?))`, [positions]);
  await writeEntries(tx, entries);
}

/**
 * One step of merging the index into a single segment, which drops the entries that were written again. Says whether
 * there was anything to do.
 */
export function compactIndex(store: Store, { isFirstStep }: { isFirstStep: boolean }): Promise<boolean> {
  return store.write(async (tx) => {
    const changes = async (): Promise<number> =>
      Number((await tx.db.$queryRawUnsafe<{ n: bigint }[]>("SELECT total_changes() AS n"))[0]!.n);
    const before = await changes();
    // As FTS5 documents it: a negative number starts the merge, and an idle step counts as one change at most.
    const pages = isFirstStep ? -PAGES_PER_STEP : PAGES_PER_STEP;
    await tx.execute(`INSERT INTO "AuditTerms" ("AuditTerms", rank) VALUES ('merge', ${pages})`, []);
    return (await changes()) - before > 1;
  });
}

/** The JSON of about `size` events drawn at random, but for long ones, and for how many of the log each stands. */
export async function sampleOfLog(
  { db }: Reader,
  size: number,
  longestBytes: number,
): Promise<{ bodies: string[]; weight: number }> {
  const weight = Math.max(1, Math.round((await db.auditEvent.count()) / size));
  const rows = await db.$queryRawUnsafe<{ body: string }[]>(
    `SELECT "body" FROM "AuditEvent" WHERE octet_length("body") <= ${longestBytes} AND "seq" IN
       (SELECT "seq" FROM "AuditEvent" INDEXED BY "AuditEvent_position_key" WHERE random() % ${weight} = 0)`,
  );
  return { bodies: rows.map(({ body }) => body), weight };
}
