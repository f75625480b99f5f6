import { setImmediate as nextTurn } from "node:timers/promises";
import { requiredSessionValues } from "@/lib/rbac/required-values";
import { wordsOf } from "@/lib/recording/text-query";
import { alwaysAllowed, can, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { findRecordings, usersAndLabels, type RecordingConditions } from "@/lib/server/store/recording-search";
import type { Reader } from "@/lib/server/store/store";
import type { RecordingFilter } from "./filter";
import { labelLine, labelsIn, toRecording, type Recording } from "./stored";

const FIRST_BATCH = 512;
const LARGEST_BATCH = 4096;
const MOST_FACETS = 300;
/** Each is looked for in every session. */
const MOST_SESSION_VALUES = 50;

export interface Window {
  offset: number;
  limit: number;
}

/** The ids of the recordings that the actor has all of `verbs` on, newest first, a batch at a time. */
export async function* visibleIds(
  { store, actor }: Context,
  wanted: readonly string[],
  { label = [], summary = "", ...filter }: RecordingFilter & Pick<RecordingConditions, "sid" | "ids">,
  firstBatch = FIRST_BATCH,
): AsyncGenerator<number[], undefined> {
  const summaryWords = wordsOf(summary);
  // Filtering by a summary gives it away, and only those who may read the session may read that.
  const bySummary = filter.risk?.length || filter.review || summaryWords.length;
  const verbs = bySummary ? [...new Set([...wanted, "read"])] : wanted;
  for (const verb of verbs) requireMightBeAllowed(actor, verb, "session");
  const conditional = verbs.filter((verb) => !alwaysAllowed(actor, verb, "session"));
  const labelLines = label.map((pair) =>
    labelLine(pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)),
  );
  const user = { name: actor.name, traits: actor.traits };
  const sessionValues = conditional
    .map((verb) => requiredSessionValues(actor.roles, { user, verb }))
    .find((values) => values && values.length <= MOST_SESSION_VALUES);
  // A recording that arrives between two batches moves the others down by one.
  const seen = new Set<number>();
  for (let offset = 0, limit = firstBatch; ; offset += limit, limit = LARGEST_BATCH) {
    const rows = await findRecordings(
      store,
      { ...filter, labelLines, summaryWords, sessionValues },
      { offset, limit, withSession: conditional.length > 0 },
    );
    const ids = rows.flatMap(([id, session]) =>
      !seen.has(id) && conditional.every((verb) => can(actor, verb, "session", { session })) ? id : [],
    );
    for (const id of ids) seen.add(id);
    yield ids;
    if (rows.length < limit) return;
    await nextTurn();
  }
}

/** Checks no permission. */
export async function loadRecordings({ db }: Reader, ids: number[]): Promise<Map<number, Recording>> {
  if (ids.length === 0) return new Map();
  const rows = await db.recording.findMany({ where: { id: { in: ids } }, omit: { layout: true } });
  return new Map(rows.map((row) => [row.id, toRecording(row)]));
}

/** Newest first. There is no total, as under a rule with a `where` that would mean judging every recording. */
export async function listRecordings(
  context: Context,
  filter: RecordingFilter,
  { offset, limit }: Window,
): Promise<{ items: Recording[]; more: boolean }> {
  const ids: number[] = [];
  for await (const batch of visibleIds(context, ["list"], filter, Math.min(offset + limit + 1, LARGEST_BATCH)))
    if (ids.push(...batch) > offset + limit) break;
  const shown = ids.slice(offset, offset + limit);
  const recordings = await loadRecordings(context.store, shown);
  return { items: shown.flatMap((id) => recordings.get(id) ?? []), more: ids.length > offset + limit };
}

export type Facets = Record<"user" | "label", { value: string }[]>;

type Counted = [value: string, count: number];

function tally(values: Counted[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [value, count] of values) if (value) counts.set(value, (counts.get(value) ?? 0) + count);
  return counts;
}

function commonest(values: Counted[]): { value: string }[] {
  return [...tally(values)]
    .sort(([first, a], [second, b]) => b - a || (first < second ? -1 : 1))
    .slice(0, MOST_FACETS)
    .map(([value]) => ({ value }));
}

/** Values for the filters to offer, the commonest first. They come from the newest recordings; any other can be typed. */
export async function recordingFacets(context: Context): Promise<Facets> {
  const { value: ids = [] } = await visibleIds(context, ["list"], {}).next();
  const items = await usersAndLabels(context.store, ids);
  const labelSets = tally(items.map(([, labels]) => [labels, 1]));
  const labels = [...labelSets].flatMap(([column, count]) =>
    labelsIn(column).map((pair): Counted => [pair.join("="), count]),
  );
  return { user: commonest(items.map(([user]) => [user, 1])), label: commonest(labels) };
}
