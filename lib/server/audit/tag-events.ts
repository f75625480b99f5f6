import { parseEvent } from "@/lib/audit/event";
import { indexEventsAgain, noteTagged, taggedPrefixes } from "@/lib/server/store/audit-prefixes";
import { findEvents } from "@/lib/server/store/audit-search";
import { prefixFinder } from "@/lib/server/store/prefix-finder";
import type { Store } from "@/lib/server/store/store";
import { termsOf } from "./terms";

/** Other writers wait meanwhile. */
const EVENTS_PER_WRITE = 500;

/** Gives the next batch of older events the tags that they lack, and says whether more remain. */
export function tagNextEvents(store: Store, { limit = EVENTS_PER_WRITE } = {}): Promise<boolean> {
  return store.write(async (tx) => {
    const unfinished = (await taggedPrefixes(tx)).filter(({ reached }) => reached !== undefined);
    if (unfinished.length === 0) return false;
    const past = unfinished.map(({ reached }) => reached!).reduce((a, b) => (a < b ? a : b));
    const { rows, hasMore } = await findEvents(tx, { anyOf: [], prefixes: [] }, { descending: false, past, limit });
    const lackingIn = prefixFinder(unfinished.map(({ prefix }) => prefix));
    const entries = rows.map(({ position, body }) => ({ position, terms: termsOf(parseEvent(body)) }));
    await indexEventsAgain(
      tx,
      entries.filter(({ terms }) => lackingIn(terms).length > 0),
    );
    await noteTagged(tx, hasMore ? rows.at(-1)!.position : undefined);
    return hasMore;
  });
}
