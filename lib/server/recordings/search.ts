import { setImmediate as nextTurn } from "node:timers/promises";
import { groupBy } from "@/lib/common/lists";
import { excerptOf, patternOf, wordsOf } from "@/lib/recording/text-query";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { blocksOf, readBlocks, trigramsOf, type BlockPlace } from "@/lib/server/store/recording-search";
import { offThread } from "@/lib/server/threads/off-thread";
import { findRecording } from "./access";
import type { RecordingFilter } from "./filter";
import { loadRecordings, visibleIds, type Window } from "./list";
import type { Recording } from "./stored";
import { linesOf } from "./text-blocks";

/** A hit shows what was in a recording, so listing it is not enough. */
const VERBS = ["list", "read"];
const BLOCKS_PER_READ = 64;
const MOST_BLOCKS_TRIED = 2 * BLOCKS_PER_READ;

export interface Hit {
  ms: number;
  text: string;
}

export type SearchQuery = RecordingFilter & { q: string; sid?: string };

export function requireMightSearch({ actor }: Context): void {
  requireMightBeAllowed(actor, "read", "session");
}

/** Where to look, a batch at a time: the newest recording first, and in order of time within each. */
type Candidates = (context: Context, query: SearchQuery) => AsyncGenerator<BlockPlace[]>;

function byRecording(places: readonly BlockPlace[]): Map<number, BlockPlace[]> {
  return groupBy(places, ([recordingId]) => recordingId);
}

const fromIndex: Candidates = async function* (context, { q, ...filter }) {
  const { sid } = filter;
  const words = wordsOf(q);
  const recordingId = sid === undefined ? undefined : (await findRecording(context, sid)).id;
  const options = { light: trigramsOf(words).length > 0, shared: true };
  const blocks = byRecording(await offThread(context.store, "findBlocks", { words, recordingId }, options));
  for await (const ids of visibleIds(context, sid === undefined ? VERBS : ["read"], {
    ...filter,
    ids: [...blocks.keys()],
  }))
    yield ids.flatMap((id) => blocks.get(id)!);
};

/** All the text of the newest few recordings, or none if that is long. */
function fromNewest(count: number): Candidates {
  return async function* (context, { q, ...filter }) {
    const { value: ids = [] } = await visibleIds(context, VERBS, filter, count).next();
    const blocks = byRecording((await blocksOf(context.store, ids, MOST_BLOCKS_TRIED)) ?? []);
    yield ids.flatMap((id) => blocks.get(id) ?? []);
  };
}

/** Hits in batches: the newest recording first, in order of time within each, and `mostEach` of each at most. */
async function* findHits(
  context: Context,
  query: SearchQuery,
  mostEach: number,
  candidates = fromIndex,
): AsyncGenerator<[id: number, Hit][]> {
  requireMightSearch(context);
  const [words, pattern] = [wordsOf(query.q), patternOf(query.q)];
  if (words.length === 0) return;
  const counts = new Map<number, number>();
  const wanted = (id: number): boolean => (counts.get(id) ?? 0) < mostEach;

  for await (const places of candidates(context, query)) {
    for (let next = 0; next < places.length;) {
      const batch: BlockPlace[] = [];
      for (; next < places.length && batch.length < BLOCKS_PER_READ; next++)
        if (wanted(places[next]![0])) batch.push(places[next]!);
      const hits: [number, Hit][] = [];
      for (const block of await readBlocks(context.store, batch, words)) {
        const id = block.recordingId;
        for (const { ms, text: line } of wanted(id) ? linesOf(block) : []) {
          const text = wanted(id) ? excerptOf(line, pattern) : undefined;
          if (text === undefined) continue;
          hits.push([id, { ms, text }]);
          counts.set(id, (counts.get(id) ?? 0) + 1);
        }
      }
      if (hits.length > 0) yield hits;
      await nextTurn();
    }
  }
}

/** Every line that holds the text, in the recordings that the actor may read. */
export async function* searchHits(
  context: Context,
  query: SearchQuery,
  limit = Infinity,
): AsyncGenerator<(Hit & { sid: string })[]> {
  let left = limit;
  for await (const hits of findHits(context, query, limit)) {
    const recordings = await loadRecordings(context.store, [...new Set(hits.map(([id]) => id))]);
    yield hits
      .slice(0, left)
      .flatMap(([id, hit]) => (recordings.has(id) ? { sid: recordings.get(id)!.sid, ...hit } : []));
    if ((left -= hits.length) <= 0) return;
  }
}

export interface Found {
  recording: Recording;
  hits: Hit[];
  moreHits: boolean;
}

const HITS_SHOWN = 3;

/** A page of the recordings that hold the text, each with its first hits. */
export async function searchRecordings(
  context: Context,
  query: SearchQuery,
  { offset, limit }: Window,
): Promise<{ items: Found[]; more: boolean }> {
  const wanted = offset + limit + 1;
  async function firstHits(candidates: Candidates): Promise<Map<number, Hit[]>> {
    const found = new Map<number, Hit[]>();
    for await (const hits of findHits(context, query, HITS_SHOWN + 1, candidates)) {
      for (const [id, hit] of hits) found.set(id, [...(found.get(id) ?? []), hit]);
      if (found.size >= wanted) break;
    }
    return found;
  }
  // The index is slow for text that most recordings hold, but then the newest few fill the page.
  const mayTry = query.sid === undefined && 2 * wanted <= MOST_BLOCKS_TRIED;
  const tried = mayTry ? await firstHits(fromNewest(2 * wanted)) : undefined;
  const found = tried && tried.size >= wanted ? tried : await firstHits(fromIndex);
  const shown = [...found].slice(offset, offset + limit);
  const recordings = await loadRecordings(
    context.store,
    shown.map(([id]) => id),
  );
  const items = shown.flatMap(([id, hits]) => {
    const recording = recordings.get(id);
    return recording ? { recording, hits: hits.slice(0, HITS_SHOWN), moreHits: hits.length > HITS_SHOWN } : [];
  });
  return { items, more: found.size >= wanted };
}

/** Whether any recording's text is out of a search's reach, which the search then has to say. */
export async function hasUnsearchable(context: Context): Promise<boolean> {
  const rows = await context.store.db.recording.findMany({
    where: { searchable: false },
    select: { id: true },
    orderBy: { id: "desc" },
    take: 500,
  });
  if (rows.length === 0) return false;
  for await (const ids of visibleIds(context, VERBS, { ids: rows.map(({ id }) => id) }))
    if (ids.length > 0) return true;
  return false;
}
