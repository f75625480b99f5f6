/** The threads that render pages besides the server's own. Each costs much memory, so they run only while they are used. */
import { log, logFault } from "@/lib/server/log";
import type { RenderQueue, Renderer } from "./render-queue";

/** One more than the server's own, so as to have a page in hand while that is too busy to pass on the next. */
const TURNS = 3;
const UNUSED_MS = 10 * 60_000;
/** So that a fault does not become a loop. */
const RESTART_MS = 60_000;

export interface FurtherThread extends Renderer {
  readonly ended: Promise<void>;
  start(): Promise<void>;
  close(): Promise<void>;
}

export interface ThreadOptions {
  count: number;
  create(): FurtherThread;
  unusedMs?: number;
  restartMs?: number;
}

export class FurtherThreads {
  /** Each with what stands for it in the queue. */
  readonly #threads = new Map<FurtherThread, Renderer>();
  #unused?: NodeJS.Timeout;
  #nextStartAt = 0;

  constructor(
    private readonly queue: RenderQueue,
    private readonly options: ThreadOptions,
  ) {}

  /** Starts those that are missing. */
  want(): void {
    const { count, restartMs = RESTART_MS, unusedMs = UNUSED_MS } = this.options;
    const missing = count - this.#threads.size;
    if (missing === 0 || performance.now() < this.#nextStartAt) return;
    this.#nextStartAt = performance.now() + restartMs;
    clearTimeout(this.#unused);
    this.#unused = setTimeout(() => void this.#endAll(), unusedMs).unref();
    for (let started = 0; started < missing; started++) this.#start().catch(logFault);
  }

  close(): Promise<void> {
    this.#nextStartAt = Infinity;
    return this.#endAll();
  }

  async #start(): Promise<void> {
    const thread = this.options.create();
    const renderer: Renderer = {
      idleMs: () => thread.idleMs(),
      render: (request) => {
        this.#unused?.refresh();
        return thread.render(request);
      },
    };
    this.#threads.set(thread, renderer);
    void thread.ended.then(() => this.#forget(thread));
    try {
      await thread.start();
    } catch (error) {
      await thread.close();
      throw error;
    }
    if (!this.#threads.has(thread)) return;
    this.queue.add(renderer, TURNS);
    log.info("started a thread to render pages");
  }

  #forget(thread: FurtherThread): void {
    const renderer = this.#threads.get(thread);
    if (renderer) this.queue.remove(renderer);
    this.#threads.delete(thread);
  }

  async #endAll(): Promise<void> {
    clearTimeout(this.#unused);
    const threads = [...this.#threads.keys()];
    for (const thread of threads) this.#forget(thread);
    await Promise.all(threads.map((thread) => thread.close()));
  }
}
