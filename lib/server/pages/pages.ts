/** Answers requests for pages: on this thread, and on further ones for as long as it cannot keep up. */

import type { IncomingMessage, ServerResponse } from "node:http";

import type { Handler } from "@/lib/server/http/next-app";
import { log, logFault } from "@/lib/server/log";
import { renderPage } from "./render";
import { RenderQueue, type Renderer } from "./render-queue";
import { sendPage } from "./send";

/** Another thread needs a page in hand while this one is too busy to pass it the next. */
const TURNS = { own: 2, other: 3 };
/** With so many pages waiting, the other threads are wanted. They end when they have not been for `IDLE_MS`. */
const BACKLOG = 8;
const IDLE_MS = 10 * 60_000;

export interface OtherThread extends Renderer {
  readonly ended: Promise<void>;
  start(): Promise<void>;
  close(): Promise<void>;
}

export class Pages {
  readonly #queue: RenderQueue;
  readonly #threads = new Set<OtherThread>();
  #idle?: NodeJS.Timeout;
  #closed = false;

  constructor(
    handle: Handler,
    private readonly others: { count: number; create(): OtherThread; idleMs?: number },
  ) {
    this.#queue = new RenderQueue({ render: (request) => renderPage(handle, request) }, TURNS.own);
  }

  async answer(request: IncomingMessage, response: ServerResponse, ownThreadOnly: boolean): Promise<void> {
    if (!ownThreadOnly && this.#queue.length >= BACKLOG) this.#wantThreads();
    const { url = "/", headers, socket } = request;
    const page = await this.#queue.render(
      { url, headers, encrypted: "encrypted" in socket },
      { ownThreadOnly, isGone: () => response.destroyed },
    );
    if (page) await sendPage(request, response, page);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#endThreads();
  }

  /** One that fails is not replaced until the others end, so that a fault cannot become a loop. */
  #wantThreads(): void {
    if (this.#idle) return void this.#idle.refresh();
    if (this.#closed) return;
    this.#idle = setTimeout(() => void this.#endThreads(), this.others.idleMs ?? IDLE_MS).unref();
    for (let count = 0; count < this.others.count; count++) this.#startThread().catch(logFault);
  }

  async #startThread(): Promise<void> {
    const thread = this.others.create();
    this.#threads.add(thread);
    void thread.ended.then(() => this.#forget(thread));
    try {
      await thread.start();
    } catch (error) {
      await thread.close();
      throw error;
    }
    if (!this.#threads.has(thread)) return;
    this.#queue.add(thread, TURNS.other);
    log.info("started a thread to render pages");
  }

  #forget(thread: OtherThread): void {
    this.#queue.remove(thread);
    this.#threads.delete(thread);
  }

  async #endThreads(): Promise<void> {
    clearTimeout(this.#idle);
    this.#idle = undefined;
    const threads = [...this.#threads];
    for (const thread of threads) this.#forget(thread);
    await Promise.all(threads.map((thread) => thread.close()));
  }
}
