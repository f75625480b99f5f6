import { setTimeout as sleep } from "node:timers/promises";
import { backOffMs, LONGEST_TIMER_MS } from "@/lib/common/time";
import { BusyError, ForwarderError, messageOf } from "./errors";

export type Log = (level: "debug" | "info" | "warning", message: string) => void;

const BACK_OFF = { firstMs: 100, longestMs: 10_000 };
const LONGEST_RETRY_AFTER_MS = 300_000;

/** Waits, logs and retries on behalf of every part of a forwarder, and so knows what is wrong at the moment. */
export class Health {
  readonly #problems = new Map<object, string>();

  constructor(
    readonly log: Log,
    /** Once it aborts, every wait throws. */
    readonly stopping: AbortSignal,
  ) {}

  get problems(): string[] {
    return [...new Set(this.#problems.values())];
  }

  /** A problem is logged when it begins or changes, and not at each attempt. */
  raise(owner: object, problem: string): void {
    if (!this.problems.includes(problem)) this.log("warning", problem);
    this.#problems.set(owner, problem);
  }

  clear(owner: object): void {
    if (this.#problems.delete(owner) && this.#problems.size === 0) this.log("info", "working again");
  }

  pause(ms: number): Promise<void> {
    return sleep(Math.min(ms, LONGEST_TIMER_MS), undefined, { signal: this.stopping });
  }

  backOff(failures: number): Promise<void> {
    return this.pause(backOffMs(failures, BACK_OFF));
  }

  /** Tries until it works. `what` completes "cannot …". */
  async insist<T>(what: string, attempt: () => Promise<T>): Promise<T> {
    for (let failures = 0; ; failures++) {
      this.stopping.throwIfAborted();
      try {
        const result = await attempt();
        this.clear(attempt);
        return result;
      } catch (error) {
        if (error instanceof ForwarderError || this.stopping.aborted) throw error;
        this.raise(attempt, `cannot ${what}, and will keep trying: ${messageOf(error)}`);
        if (error instanceof BusyError) await this.pause(Math.min(error.waitMs, LONGEST_RETRY_AFTER_MS));
        await this.backOff(failures);
      }
    }
  }
}
