/** Finds the prefixes that deserve a tag: those with many matches, among more words than a search spells out. */
import { parseEvent } from "@/lib/audit/event";
import { groupBy } from "@/lib/common/lists";
import { chooseTaggedPrefixes, sampleOfLog, taggedPrefixes } from "@/lib/server/store/audit-prefixes";
import { termsStarting } from "@/lib/server/store/audit-search";
import type { Store } from "@/lib/server/store/store";
import { termsOf } from "./terms";

/** FTS5 takes about 10 ms over so many. */
const FEWEST_MATCHES = 30_000;
/** Each makes the index larger and imports slower. */
const MOST_PREFIXES = 256;
const SAMPLE = { events: 2000, longestBytes: 8192 };
/** Words do not end in a joiner, or in half of a character. */
const CAN_BE_TYPED = /[^._@\p{Cs}-]$/u;

type Counted = [text: string, matches: number];

/** The starts of the sampled terms, from `length` characters on, that are broad and have enough matches. */
async function broadStarts(store: Store, terms: Counted[], fewest: number, length = 1): Promise<Counted[]> {
  const longEnough = terms.filter(([term]) => term.length >= length);
  const found: Counted[] = [];
  for (const [start, group] of groupBy(longEnough, ([term]) => term.slice(0, length))) {
    const matches = group.reduce((sum, [, count]) => sum + count, 0);
    if (matches < fewest) continue;
    // The index knows how many words it starts, where the sample may hold only the commonest.
    const canBeTyped = CAN_BE_TYPED.test(start);
    if (canBeTyped && (await termsStarting(store, start))) continue;
    if (canBeTyped) found.push([start, matches]);
    found.push(...(await broadStarts(store, group, fewest, length + 1)));
  }
  return found;
}

/** By an estimate of their matches, the commonest first. */
async function commonPrefixes(store: Store, fewest: number): Promise<Counted[]> {
  const { bodies, weight } = await sampleOfLog(store, SAMPLE.events, SAMPLE.longestBytes);
  const counts = new Map<string, number>();
  for (const body of bodies) {
    for (const term of new Set(termsOf(parseEvent(body)).split(" ")))
      if (!term.startsWith("=")) counts.set(term, (counts.get(term) ?? 0) + weight);
  }
  return (await broadStarts(store, [...counts], fewest)).sort(([, a], [, b]) => b - a).slice(0, MOST_PREFIXES);
}

/** New tags mean a pass over the whole log, so a prefix that has only just become common waits for one that is more so. */
export async function choosePrefixes(store: Store, { fewest = FEWEST_MATCHES } = {}): Promise<void> {
  const common = await commonPrefixes(store, fewest);
  const tagged = (await taggedPrefixes(store)).map(({ prefix }) => prefix);
  const threshold = common[MOST_PREFIXES - 1]?.[1] ?? fewest;
  if (!common.some(([prefix, matches]) => matches >= 2 * threshold && !tagged.includes(prefix))) return;
  const chosen = [...new Set([...common.map(([prefix]) => prefix), ...tagged])].slice(0, MOST_PREFIXES);
  await store.write((tx) => chooseTaggedPrefixes(tx, chosen));
}
