import { setImmediate as nextTurn } from "node:timers/promises";

/** A refusal for going too fast comes before the body is read, so no more than the network's buffers has been sent. */
const MAX_KEPT_BYTES = 32 * 2 ** 20;

type Read = Promise<ReadableStreamReadResult<Uint8Array>>;

/** Keeps the start of a stream that can be read only once, such as stdin, so that a request can be sent again. */
export class Replay {
  readonly #source: ReadableStreamDefaultReader<Uint8Array>;
  #kept: Read[] | undefined = [];
  #keptBytes = 0;
  #latest?: ReadableStream<Uint8Array>;

  constructor(source: ReadableStream<Uint8Array>) {
    this.#source = source.getReader();
  }

  get isPossible(): boolean {
    return this.#kept !== undefined;
  }

  /** The stream from its start. The one given before is cut off. */
  start(): ReadableStream<Uint8Array> {
    const again = [...(this.#kept ?? [])];
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      if (stream !== this.#latest) throw new Error("the request was given up");
      const { done, value } = await (again.shift() ?? this.#read());
      if (done) controller.close();
      else controller.enqueue(value);
    };
    const stream: ReadableStream<Uint8Array> = new ReadableStream({ pull }, { highWaterMark: 0 });
    return (this.#latest = stream);
  }

  /** Cuts off the stream that is being sent, so that it reads no further. */
  stop(): void {
    this.#latest = undefined;
  }

  async close(): Promise<void> {
    this.stop();
    // A stream from `Readable.toWeb` throws if it is cancelled in the turn in which it was asked for more.
    await nextTurn();
    await this.#source.cancel().catch(() => {});
  }

  #read(): Read {
    if (this.#keptBytes > MAX_KEPT_BYTES) this.#kept = undefined;
    const read = this.#source.read().then((result) => {
      this.#keptBytes += result.value?.length ?? 0;
      return result;
    });
    this.#kept?.push(read);
    return read;
  }
}
