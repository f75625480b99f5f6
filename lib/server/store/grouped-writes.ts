import type { Store, Transaction } from "./store";

/** How long the first write of a group waits for company. */
const GATHER_MS = 20;

interface Waiting {
  work(tx: Transaction): Promise<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * The same store, for bulk work: writes that wait at the same time share one transaction, and so one wait for the
 * disk. If one of them fails, each is done again by itself, so a write must change nothing outside its transaction.
 * With a `gatherMs` of 0, a write that is alone does not wait.
 */
export function groupingWrites(store: Store, gatherMs = GATHER_MS): Store {
  const waiting: Waiting[] = [];

  async function commitWaiting(): Promise<void> {
    let group: Waiting[] | undefined;
    try {
      const results = await store.write(async (tx) => {
        group = waiting.splice(0);
        const results: unknown[] = [];
        for (const { work } of group) results.push(await work(tx));
        return results;
      });
      for (const [index, { resolve }] of group!.entries()) resolve(results[index]);
    } catch {
      for (const { work, resolve, reject } of group ?? waiting.splice(0)) store.write(work).then(resolve, reject);
    }
  }

  const write = (work: Waiting["work"]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (waiting.push({ work, resolve, reject }) === 1) setTimeout(commitWaiting, gatherMs);
    });
  return Object.assign(Object.create(store) as Store, { write });
}
