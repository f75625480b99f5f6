import { cancelled } from "./cancelled";

interface Run {
  result: Promise<unknown>;
  /** Of those who wait for it. */
  signals: (AbortSignal | undefined)[];
}

/**
 * Lets those who ask the same question at the same time share one answer. Nobody joins a run that has begun, as that
 * might miss what was written just before they asked: they all wait for the next.
 */
export class SharedRuns {
  readonly #running = new Map<string, Promise<unknown>>();
  readonly #next = new Map<string, Run>();

  /** A run is dropped if the signals of all who wait for it abort before it begins. */
  run<T>(question: string, work: (signal?: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const running = this.#running.get(question);
    if (!running && !this.#next.has(question)) return this.#start(question, work(signal));
    const next = this.#next.get(question) ?? this.#queue(question, running, work);
    next.signals.push(signal);
    return next.result as Promise<T>;
  }

  #start<T>(question: string, result: Promise<T>): Promise<T> {
    const forget = (): void => void this.#running.delete(question);
    this.#running.set(question, result.then(forget, forget));
    return result;
  }

  #queue(question: string, running: Promise<unknown> | undefined, work: () => Promise<unknown>): Run {
    const signals: Run["signals"] = [];
    const result = Promise.resolve(running).then(() => {
      this.#next.delete(question);
      if (signals.every((signal) => signal?.aborted)) throw cancelled();
      return this.#start(question, work());
    });
    const run = { result, signals };
    this.#next.set(question, run);
    return run;
  }
}
