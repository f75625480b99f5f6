import { setTimeout as sleep } from "node:timers/promises";
import { backOffMs } from "@/lib/common/time";
import { isPassing } from "./link";

const FIRST_DELAY_MS = 100;

export interface Patience {
  /** How long to go on after the first failure. */
  forMs: number;
  longestDelayMs: number;
  /** Gives up with the last failure. */
  signal?: AbortSignal;
  onFirstFailure?(error: Error): void;
}

/** Tries again while a failure may pass. */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  { forMs, longestDelayMs, signal, onFirstFailure }: Patience,
): Promise<T> {
  let deadline: number | undefined;
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      const first = deadline === undefined;
      deadline ??= performance.now() + forMs;
      const leftMs = deadline - performance.now();
      if (!isPassing(error) || leftMs <= 0) throw error;
      if (first) onFirstFailure?.(error as Error);
      const delayMs = backOffMs(failures, { firstMs: FIRST_DELAY_MS, longestMs: longestDelayMs });
      await sleep(Math.min(leftMs, delayMs), undefined, { signal }).catch(() => Promise.reject(error));
    }
  }
}
