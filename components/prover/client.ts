import type { InputOf, Progress, RequestName, ResultOf, WorkerMessage, WorkerRequest } from "./worker/protocol";

/** A new worker takes about a second to start, so one that is nearly done is worth waiting for. */
const GRACE_MS = 500;

interface RequestOptions {
  signal?: AbortSignal;
  /** First called when the work starts, that is once the solver has loaded and earlier requests are done. */
  onProgress?(progress: Progress): void;
}

interface Job extends WorkerRequest, RequestOptions {
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** Runs requests in the prover's worker, in order. Z3 cannot be interrupted there, so cancelling ends the worker. */
export class ProverClient {
  private worker: Worker | undefined;
  private ready = false;
  private running: Job | undefined;
  private waiting: Job[] = [];

  constructor(private readonly createWorker: () => Worker) {}

  /** Starts loading the solver, ahead of the first request. */
  preload(): void {
    if (this.worker) return;
    const worker = this.createWorker();
    const receive = (message: WorkerMessage): void => void (this.worker === worker && this.receive(message));
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => receive(data);
    worker.onerror = ({ message }) => receive({ type: "error", message: message || "the solver could not be loaded" });
    this.worker = worker;
  }

  request<Name extends RequestName>(
    name: Name,
    input: InputOf<Name>,
    options: RequestOptions = {},
  ): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      options.signal?.throwIfAborted();
      const job: Job = { name, input, ...options, resolve, reject };
      options.signal?.addEventListener("abort", () => this.cancel(job), { once: true });
      this.waiting.push(job);
      this.startNext();
    });
  }

  private cancel(job: Job): void {
    job.reject(job.signal?.reason);
    this.waiting = this.waiting.filter((other) => other !== job);
    if (this.running !== job) return;
    setTimeout(() => {
      if (this.running !== job) return;
      this.endWorker();
      this.preload();
    }, GRACE_MS);
  }

  private receive(message: WorkerMessage): void {
    const job = this.running;
    switch (message.type) {
      case "progress":
        if (!job?.signal?.aborted) job?.onProgress?.(message.progress);
        return;
      case "ready":
        this.ready = true;
        break;
      case "result":
        this.running = undefined;
        job?.resolve(message.value);
        break;
      case "error":
        // With no job running it was the loading that failed. Either way Z3's memory is no longer to be trusted.
        for (const failed of job ? [job] : this.waiting.splice(0)) failed.reject(new Error(message.message));
        this.endWorker();
    }
    this.startNext();
  }

  private startNext(): void {
    if (this.waiting.length > 0) this.preload();
    if (!this.ready || this.running) return;
    this.running = this.waiting.shift();
    if (!this.running) return;
    const { name, input, onProgress } = this.running;
    onProgress?.({ done: 0, total: 0 });
    this.worker?.postMessage({ name, input } satisfies WorkerRequest);
  }

  private endWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.ready = false;
    this.running = undefined;
  }
}

const createWorker = (): Worker => new Worker("/z3/worker.js");

/** One worker serves every page of a tab, and stays warm between them. */
export const prover = new ProverClient(createWorker);

/** A second one, for work that must not hold up a proof that someone is waiting for. It starts when first used. */
export const backgroundProver = new ProverClient(createWorker);
