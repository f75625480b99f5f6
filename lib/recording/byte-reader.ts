export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** `buffer` of `node:stream/consumers` goes through a `Blob`, and so copies everything once more. */
export async function collect(chunks: Chunks): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  for await (const piece of chunks) pieces.push(piece);
  return Buffer.concat(pieces);
}

/** Takes exact amounts from chunks of any size. Each method gives less than was asked for only at the end. */
export class ByteReader {
  /** How many bytes have been taken. */
  position = 0;
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  #held: Buffer = Buffer.alloc(0);

  constructor(chunks: Chunks) {
    this.#chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Whatever is at hand, up to `limit` bytes, without copying. Empty at the end. */
  async some(limit: number): Promise<Buffer> {
    while (this.#held.length === 0 && limit > 0) {
      const next = await this.#chunks.next();
      if (next.done) break;
      this.#held = asBuffer(next.value);
    }
    const piece = this.#held.subarray(0, limit);
    this.#held = this.#held.subarray(piece.length);
    this.position += piece.length;
    return piece;
  }

  /** Puts back the end of what was just taken. */
  unread(bytes: Buffer): void {
    this.#held = this.#held.length === 0 ? bytes : Buffer.concat([bytes, this.#held]);
    this.position -= bytes.length;
  }

  async *stream(length = Infinity): AsyncGenerator<Buffer> {
    for (const end = this.position + length; this.position < end;) {
      const piece = await this.some(end - this.position);
      if (piece.length === 0) return;
      yield piece;
    }
  }

  async read(length: number): Promise<Buffer> {
    const first = await this.some(length);
    return first.length === length ? first : Buffer.concat([first, await collect(this.stream(length - first.length))]);
  }

  /** False if the input ends before that position. */
  async skipTo(position: number): Promise<boolean> {
    while (this.position < position) if ((await this.some(position - this.position)).length === 0) return false;
    return true;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}
