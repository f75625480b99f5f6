import { Worker } from "node:worker_threads";
import { currentRequest, type RequestNotes } from "@/lib/server/http/current-request";
import type { NextOptions } from "@/lib/server/http/next-app";
import { logFault } from "@/lib/server/log";
import type { Runtime } from "@/lib/server/runtime";
import type { StoreLocation } from "@/lib/server/store/open";
import { Calls } from "@/lib/server/threads/calls";
import { offThread } from "@/lib/server/threads/off-thread";
import type { TaskName } from "@/lib/server/threads/tasks";
import type { PageRequest, RenderedPage } from "./render";
import type { Renderer } from "./render-queue";

export interface ThreadSettings extends Pick<Runtime, "publicUrl" | "secure"> {
  location: StoreLocation;
  next: NextOptions;
}

export type ToThread = "start" | "close" | { request: PageRequest; requestId?: string };

/** A page's heavy work goes to the server's one store thread. */
export interface FromThread {
  task: TaskName;
  input: unknown;
  shared?: boolean;
}

export interface ThreadPage extends RenderedPage {
  noted: Pick<RequestNotes, "user" | "thread">;
}

/** A thread with its own Next and its own connection to the store, from which it checks who is asking. */
export class RenderThread implements Renderer {
  readonly ended: Promise<void>;
  readonly #worker: Worker;
  readonly #calls: Calls<ToThread, FromThread>;

  constructor(script: string, { store, publicUrl, secure }: Runtime, next: NextOptions) {
    const workerData: ThreadSettings = { location: store.location(), publicUrl, secure, next };
    const worker = (this.#worker = new Worker(script, { workerData }));
    this.#calls = new Calls(worker, ({ task, input, shared }) => offThread(store, task, input as never, { shared }));
    this.ended = new Promise((resolve) => worker.on("error", logFault).once("exit", () => resolve()));
    void this.ended.then(() => this.#calls.breakOff("a thread that renders pages has ended"));
  }

  async start(): Promise<void> {
    await this.#calls.ask("start");
  }

  async render(request: PageRequest): Promise<RenderedPage> {
    const notes = currentRequest();
    const { noted, ...page } = (await this.#calls.ask({ request, requestId: notes?.id })) as ThreadPage;
    if (notes) Object.assign(notes, noted);
    return page;
  }

  idleMs(): number {
    return this.#worker.performance.eventLoopUtilization().idle;
  }

  /** Lets its pages finish. */
  close(): Promise<void> {
    // Its end is the answer.
    this.#calls.ask("close").catch(() => {});
    return this.ended;
  }
}
