import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { logFault } from "@/lib/server/log";
import type { StoreLocation } from "@/lib/server/store/open";

import { cancelled } from "./cancelled";
import type { TaskRunner } from "./off-thread";
import { type Reply, resultOf } from "./reply";
import type { TaskName } from "./tasks";

export type Request = { name: TaskName; input: unknown } | "close";
export type { Reply };

const IDLE_MS = 10 * 60_000;

/**
 * A thread with its own connection to the store. SQLite's driver blocks the thread that calls it, so long statements
 * go here. It starts on first use, takes one task at a time, and ends when it has been idle for a while.
 */
export class StoreThread implements TaskRunner {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private idle: NodeJS.Timeout | undefined;

  constructor(
    private readonly script: URL,
    private readonly location: StoreLocation,
  ) {}

  run(name: TaskName, input: unknown, signal?: AbortSignal): Promise<unknown> {
    return this.inTurn(async () => {
      if (signal?.aborted) throw cancelled();
      return resultOf(await this.ask({ name, input }));
    });
  }

  /** Lets the tasks that are waiting finish. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      clearTimeout(this.idle);
      if (!this.worker) return;
      this.worker.postMessage("close" satisfies Request);
      await once(this.worker, "exit");
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.queue.then(work);
    this.queue = turn.catch(() => {});
    return turn;
  }

  private async ask(request: Request): Promise<Reply> {
    clearTimeout(this.idle);
    this.worker ??= this.start();
    this.worker.postMessage(request);
    const [reply] = (await once(this.worker, "message")) as [Reply];
    this.idle = setTimeout(() => this.close().catch(logFault), IDLE_MS).unref();
    return reply;
  }

  private start(): Worker {
    const worker = new Worker(this.script, { workerData: this.location });
    const forget = (): void => {
      if (this.worker === worker) this.worker = undefined;
    };
    // A crash fails the task at hand; the next one gets a new thread.
    return worker.on("error", forget).on("exit", forget);
  }
}
