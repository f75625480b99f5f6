/** Keeps the tags of common prefixes in step with the log. Searches give the same answers before, during and after. */
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { log, logFault } from "@/lib/server/log";
import { taggedPrefixes } from "@/lib/server/store/audit-prefixes";
import { lastSeq } from "@/lib/server/store/audit-search";
import type { Store } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";
import { SMALL_LOG } from "./limits";

const LOOK_EVERY_MS = 60_000;

async function countUnfinished(store: Store): Promise<number> {
  return (await taggedPrefixes(store)).filter(({ reached }) => reached !== undefined).length;
}

/** Chooses the prefixes and tags the events that lack them. `rest` comes before each batch, with the last one's time. */
export async function tagCommonPrefixes(
  store: Store,
  rest: (ms: number) => Promise<unknown> = () => nextTurn(),
): Promise<void> {
  if (store.engine !== "sqlite") return;
  await offThread(store, "choosePrefixes", {});
  const prefixes = await countUnfinished(store);
  if (prefixes === 0) return;
  log.info("indexing the audit log by the common starts of its words", { prefixes });
  const repeat = async (step: (isFirstStep: boolean) => Promise<boolean>): Promise<void> => {
    for (let [isFirstStep, tookMs, goesOn] = [true, 0, true]; goesOn; isFirstStep = false) {
      // The driver frees a statement's memory only between turns of the event loop.
      await rest(tookMs);
      const began = performance.now();
      goesOn = await step(isFirstStep);
      tookMs = performance.now() - began;
    }
  };
  await repeat(() => offThread(store, "tagNextEvents", {}));
  await repeat((isFirstStep) => offThread(store, "compactIndex", { isFirstStep }));
  log.info("indexed the audit log by the common starts of its words", { prefixes });
}

/** Looks at the log now, and again whenever half as many events have arrived as it held. Returns the way to stop. */
export function startTagging(store: Store, { lookEveryMs = LOOK_EVERY_MS } = {}): () => void {
  const stop = new AbortController();
  // As long as a batch took, which leaves the store to other writers half of the time.
  const rest = (ms: number): Promise<void> => sleep(ms, undefined, { signal: stop.signal });
  let dueAtSeq = SMALL_LOG;

  async function look(): Promise<void> {
    const seq = await lastSeq(store);
    if (seq < dueAtSeq && (await countUnfinished(store)) === 0) return;
    stop.signal.throwIfAborted();
    await tagCommonPrefixes(store, rest);
    const { _sum } = await store.db.auditFacet.aggregate({ where: { field: "event" }, _sum: { count: true } });
    dueAtSeq = seq + Math.max(SMALL_LOG, (_sum.count ?? 0) / 2);
  }

  async function keepLooking(): Promise<void> {
    while (!stop.signal.aborted) {
      await look().catch((error: unknown) => stop.signal.aborted || logFault(error));
      await rest(lookEveryMs).catch(() => {});
    }
  }

  if (store.engine === "sqlite") void keepLooking();
  return () => stop.abort();
}
