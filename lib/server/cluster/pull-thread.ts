/** A pull has a thread to itself: parsing a large cluster would hold up requests, and waiting for tctl other tasks. */
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import { isRaised, stopFlagOf, type StopFlag } from "@/lib/server/threads/stop-flag";
import type { Tctl } from "./tctl";

const LOOK_EVERY_MS = 100;

export interface PullRequest {
  tctl: Omit<Tctl, "signal">;
  stop: StopFlag;
}

interface PullRunner {
  run(name: "pull", request: PullRequest, signal?: AbortSignal): Promise<unknown>;
}

/** Where `serve` has set one. */
export const pullThread = perStore("pullThread", (): { runner?: PullRunner } => ({}));

export function requestOf({ signal, ...tctl }: Tctl): PullRequest {
  return { tctl, stop: stopFlagOf(signal) };
}

/** The thread's side. */
export function stoppable<T>(
  work: (store: Store, tctl: Tctl) => Promise<T>,
): (store: Store, request: PullRequest) => Promise<T> {
  return (store, { tctl, stop }) => {
    const abort = new AbortController();
    const timer = setInterval(() => isRaised(stop) && abort.abort(), LOOK_EVERY_MS);
    return work(store, { ...tctl, signal: abort.signal }).finally(() => clearInterval(timer));
  };
}
