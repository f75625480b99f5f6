import { decodeJson } from "@/lib/common/json";
import { storable, storedTime } from "./bulk";
import type { Reader, Row } from "./store";

/** A block's key is its recording's id times this, plus its number. The triggers of the SQLite index agree. */
const BLOCKS_PER_RECORDING = 2 ** 22;
/** More would cost more in the index than they save in reading blocks. */
const MAX_TRIGRAMS = 24;
/** Where more sessions hold a string, looking through the newest soon fills a page. */
const FEW_HOLDERS = 1000;
/** What the index has for a session that SQLite cannot take apart. */
const ANY_STRING = "0";

export interface RecordingConditions {
  from?: number;
  to?: number;
  user?: readonly string[];
  kind?: readonly string[];
  /** Each is a piece of the `labels` column. */
  labelLines?: readonly string[];
  risk?: readonly string[];
  review?: "true";
  summaryWords?: readonly string[];
  /** The session holds one of these strings. */
  sessionValues?: readonly string[];
  sid?: string;
  ids?: readonly number[];
}

/** Collects a statement's values, and spells what differs between the engines. */
class Statement {
  readonly #values: unknown[] = [];
  readonly sqlite: boolean;

  constructor(private readonly reader: Reader) {
    this.sqlite = reader.engine === "sqlite";
  }

  value(value: string | number): string {
    const number = this.#values.push(typeof value === "string" ? storable(value) : value);
    return this.sqlite ? "?" : `$${number}`;
  }

  time(ms: number): string {
    const text = new Date(Math.min(Math.max(ms, 0), Date.UTC(9999, 0))).toISOString();
    return this.sqlite ? this.value(storedTime(text)) : `${this.value(text)}::text::timestamp`;
  }

  /** A table with one column, `value`. */
  integers(values: readonly number[]): string {
    const list = this.value(JSON.stringify(values));
    return this.sqlite ? `json_each(${list})` : `(SELECT value::bigint FROM json_array_elements_text(${list}::json))`;
  }

  /** Neither engine can be relied on to fold the case of more than ASCII, so any character may stand for such a one. */
  holds(column: string, words: readonly string[]): string {
    const loose = (word: string): string =>
      word
        .replace(/[%_\\]/g, "\\$&")
        .replace(/\P{ASCII}/gu, (sign) => (sign.toLowerCase() === sign.toUpperCase() ? sign : "_"));
    return `${column} ${this.sqlite ? "LIKE" : "ILIKE"} ${this.value(`%${words.map(loose).join("%")}%`)} ESCAPE '\\'`;
  }

  rows<T>(sql: string): Promise<T[]> {
    return this.reader.db.$queryRawUnsafe<T[]>(sql, ...this.#values);
  }

  /** Values that are JSON already, as one array. The drivers take far longer over many small rows than over one. */
  async gather<T>(value: string, from: string, order = ""): Promise<T[]> {
    const [row] = await this.rows<{ list: string | null }>(
      `SELECT string_agg(${value}, ',' ${order}) AS list FROM ${from}`,
    );
    return decodeJson(`[${row?.list ?? ""}]`) as T[];
  }
}

/** The recordings whose session may hold one of the strings, if they are few. SQLite only. */
async function fewHolders(reader: Reader, values: readonly string[]): Promise<number[] | undefined> {
  const sql = new Statement(reader);
  const wanted = `SELECT value FROM json_each(${sql.value(JSON.stringify(values))}) UNION SELECT ${ANY_STRING}`;
  const ids = await sql.gather<number>(
    `"recordingId"`,
    `(SELECT "recordingId" FROM "RecordingString" WHERE "string" IN (${wanted}) LIMIT ${FEW_HOLDERS + 1})`,
  );
  return ids.length > FEW_HOLDERS ? undefined : ids;
}

/** The ids of the recordings that meet the conditions, newest first, each with its session if that is asked for. */
export async function findRecordings(
  reader: Reader,
  { from, to, user, kind, labelLines = [], risk, review, summaryWords, sessionValues, sid, ids }: RecordingConditions,
  { offset, limit, withSession }: { offset: number; limit: number; withSession: boolean },
): Promise<[id: number, session?: Record<string, unknown>][]> {
  const sql = new Statement(reader);
  const holders = sql.sqlite && sessionValues ? await fewHolders(reader, sessionValues) : undefined;
  const among = (list: readonly number[]): string => `"id" IN (SELECT value FROM ${sql.integers(list)} AS given)`;
  const anyOf = (values: readonly string[]): string => values.map((value) => sql.value(value)).join(", ");
  const hasSummary = (condition: string): string => `"id" IN (SELECT "recordingId" FROM "Summary" WHERE ${condition})`;
  const has = (column: string, text: string): string =>
    `${sql.sqlite ? "instr" : "strpos"}(${column}, ${sql.value(text)}) > 0`;
  const conditions = [
    `"state" <> 'arriving'`,
    from !== undefined && `"startedAt" >= ${sql.time(from)}`,
    to !== undefined && `"startedAt" <= ${sql.time(to)}`,
    user?.length && `"user" IN (${anyOf(user)})`,
    kind?.length && `"kind" IN (${anyOf(kind)})`,
    ...labelLines.map((line) => has(`"labels"`, line)),
    risk?.length && hasSummary(`"risk" IN (${anyOf(risk)})`),
    review && hasSummary(`"needsReview"`),
    summaryWords?.length && hasSummary(sql.holds(`"text"`, summaryWords)),
    sessionValues &&
      `(${["false", ...sessionValues.map((value) => has(`"session"`, JSON.stringify(value)))].join(" OR ")})`,
    sid !== undefined && `"sid" = ${sql.value(sid)}`,
    holders && among(holders),
    ids && among(ids),
  ].filter(Boolean);
  const order = `ORDER BY "startedAt" DESC, "id" DESC`;
  const page = `SELECT "id", "startedAt"${withSession ? `, "session"` : ""} FROM "Recording"
    WHERE ${conditions.join(" AND ")} ${order} LIMIT ${sql.value(limit)} OFFSET ${sql.value(offset)}`;
  return sql.gather(`'[' || "id" ${withSession ? `|| ',' || "session"` : ""} || ']'`, `(${page}) AS page`, order);
}

/** The user and the `labels` column of each of these recordings. */
export function usersAndLabels(reader: Reader, ids: readonly number[]): Promise<[user: string, labels: string][]> {
  const sql = new Statement(reader);
  const pair = sql.sqlite ? `json_array("user", "labels")` : `json_build_array("user", "labels")::text`;
  return sql.gather(pair, `"Recording" WHERE "id" IN (SELECT value FROM ${sql.integers(ids)} AS given)`);
}

/** The words may have any number of spaces between them, so no trigram reaches from one to the next. */
export function trigramsOf(words: readonly string[]): string[] {
  const all = words.flatMap((word, index) => {
    const signs = [...`${index > 0 ? " " : ""}${word}${index < words.length - 1 ? " " : ""}`];
    return signs.slice(2).map((_, at) => signs.slice(at, at + 3).join(""));
  });
  const distinct = [...new Set(all)];
  return distinct.filter((_, index) => index % Math.ceil(distinct.length / MAX_TRIGRAMS) === 0);
}

export type BlockPlace = [recordingId: number, block: number];

const BLOCK_KEY = `CAST(CAST("recordingId" AS BIGINT) * ${BLOCKS_PER_RECORDING} + "block" AS TEXT)`;

function placesOf(keys: number[]): BlockPlace[] {
  return keys.sort((a, b) => a - b).map((key) => [Math.floor(key / BLOCKS_PER_RECORDING), key % BLOCKS_PER_RECORDING]);
}

/** Every block that holds the words, and perhaps some that do not. Without a trigram, this reads all the text. */
export async function findBlocks(
  reader: Reader,
  { words, recordingId }: { words: string[]; recordingId?: number },
): Promise<BlockPlace[]> {
  const sql = new Statement(reader);
  const trigrams = trigramsOf(words);
  let keys: number[];
  if (sql.sqlite && trigrams.length > 0) {
    const match = sql.value(trigrams.map((trigram) => `"${trigram.replaceAll('"', '""')}"`).join(" "));
    const own =
      recordingId === undefined
        ? ""
        : `AND rowid BETWEEN ${recordingId * BLOCKS_PER_RECORDING} AND ${(recordingId + 1) * BLOCKS_PER_RECORDING - 1}`;
    keys = await sql.gather("rowid", `"RecordingTrigrams" WHERE "RecordingTrigrams" MATCH ${match} ${own}`);
  } else {
    const own = recordingId === undefined ? "" : `"recordingId" = ${sql.value(recordingId)} AND`;
    keys = await sql.gather(BLOCK_KEY, `"RecordingText" WHERE ${own} ${sql.holds(`"text"`, words)}`);
  }
  return placesOf(keys);
}

/** All the blocks of these recordings, unless they are more than `most`. */
export async function blocksOf(
  reader: Reader,
  ids: readonly number[],
  most: number,
): Promise<BlockPlace[] | undefined> {
  const sql = new Statement(reader);
  const some = `SELECT "recordingId", "block" FROM "RecordingText"
    WHERE "recordingId" IN (SELECT value FROM ${sql.integers(ids)} AS given) LIMIT ${most + 1}`;
  const keys = await sql.gather<number>(BLOCK_KEY, `(${some}) AS blocks`);
  return keys.length > most ? undefined : placesOf(keys);
}

/** Those of the blocks that have the words in order, in the order given. */
export async function readBlocks(
  reader: Reader,
  places: readonly BlockPlace[],
  words: readonly string[],
): Promise<Row.RecordingText[]> {
  const sql = new Statement(reader);
  const keyOf = ([recordingId, block]: BlockPlace): number => recordingId * BLOCKS_PER_RECORDING + block;
  const given = `${sql.integers(places.map(keyOf))} AS given`;
  const isGiven = `"recordingId" = value / ${BLOCKS_PER_RECORDING} AND "block" = value % ${BLOCKS_PER_RECORDING}`;
  // Left to itself, PostgreSQL starts from the trigrams, and reads every block that has the words.
  const blocks = sql.sqlite
    ? `${given} CROSS JOIN "RecordingText" ON ${isGiven}`
    : `${given}, LATERAL (SELECT * FROM "RecordingText" WHERE ${isGiven} LIMIT 1) AS found`;
  const rows = await sql.rows<Row.RecordingText>(
    `SELECT "recordingId", "block", "times", "text" FROM ${blocks} WHERE ${sql.holds(`"text"`, words)}`,
  );
  const found = rows.map((row) => ({ ...row, recordingId: Number(row.recordingId), block: Number(row.block) }));
  const byKey = new Map(found.map((row) => [keyOf([row.recordingId, row.block]), row]));
  return places.flatMap((place) => byKey.get(keyOf(place)) ?? []);
}
