/** A pull has a thread to itself: parsing a large cluster would hold up requests, and waiting for tctl other tasks. */
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import type { Tctl } from "./tctl";

const LOOK_EVERY_MS = 100;

/** A signal cannot cross to another thread, so a shared flag stands for it. */
export interface PullRequest {
  tctl: Omit<Tctl, "signal">;
  stop: Int32Array;
}

interface PullRunner {
  run(name: "pull", request: PullRequest, signal?: AbortSignal): Promise<unknown>;
}

/** Where `serve` has set one. */
export const pullThread = perStore("pullThread", (): { runner?: PullRunner } => ({}));

export function requestOf({ signal, ...tctl }: Tctl): PullRequest {
  const stop = new Int32Array(new SharedArrayBuffer(4));
  signal?.addEventListener("abort", () => Atomics.store(stop, 0, 1));
  return { tctl, stop };
}

/** The thread's side. */
export function stoppable<T>(
  work: (store: Store, tctl: Tctl) => Promise<T>,
): (store: Store, request: PullRequest) => Promise<T> {
  return (store, { tctl, stop }) => {
    const abort = new AbortController();
    const timer = setInterval(() => Atomics.load(stop, 0) && abort.abort(), LOOK_EVERY_MS);
    return work(store, { ...tctl, signal: abort.signal }).finally(() => clearInterval(timer));
  };
}
