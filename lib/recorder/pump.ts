import { setTimeout as sleep } from "node:timers/promises";
import { isPrint, type SessionEvent } from "@/lib/recording/event";

/** The command is held while this much output waits. It also bounds a part. */
const MAX_WAITING_BYTES = 512 * 1024;

/** Where a session's events go. */
export interface Sink {
  /** Resolves once they are kept. After a failure it is not called again. */
  keep(events: SessionEvent[], last: boolean): Promise<void>;
  /** The least time between two calls, so that a stream of small writes makes few parts. */
  paceMs: number;
}

interface PumpEnds {
  show(output: Uint8Array): Promise<void>;
  hold(held: boolean): void;
  onFailure(error: Error): void;
}

/** Moves events to a sink in batches, and shows output only once it is kept: what was seen is in the recording. */
export class Pump {
  #waiting: SessionEvent[] = [];
  #waitingBytes = 0;
  #running: Promise<void> | undefined;
  #keeping: Promise<unknown> = Promise.resolve();
  #lastKeptMs = -Infinity;
  #failed = false;

  constructor(
    private readonly sink: Sink,
    private readonly ends: PumpEnds,
  ) {}

  add(...events: SessionEvent[]): void {
    if (this.#failed || events.length === 0) return;
    this.#waiting.push(...events);
    for (const print of events.filter(isPrint)) this.#waitingBytes += print.output.length;
    if (this.#waitingBytes >= MAX_WAITING_BYTES) this.ends.hold(true);
    this.#running ??= this.#run();
  }

  /** Resolves when the batch that is on its way, if any, is kept or lost. */
  async caughtUp(): Promise<void> {
    await this.#keeping.catch(() => {});
  }

  async drained(): Promise<void> {
    await this.#running;
  }

  async #run(): Promise<void> {
    try {
      while (this.#waiting.length > 0) {
        const pauseMs = this.#lastKeptMs + this.sink.paceMs - performance.now();
        if (pauseMs > 0 && this.#waitingBytes < MAX_WAITING_BYTES) await sleep(pauseMs);
        const events = this.#waiting;
        [this.#waiting, this.#waitingBytes, this.#lastKeptMs] = [[], 0, performance.now()];
        this.ends.hold(false);
        await (this.#keeping = this.sink.keep(events, events.at(-1)!.event === "session.end"));
        await this.ends.show(Buffer.concat(events.filter(isPrint).map(({ output }) => output)));
      }
    } catch (error) {
      this.#failed = true;
      this.ends.hold(false);
      this.ends.onFailure(error as Error);
    }
    this.#running = undefined;
  }
}
