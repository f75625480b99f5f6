/** From a file as it was saved to plain UTF-8 with `\n` line ends, a chunk at a time. */
import { finished } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { type Decoder, decoderFor, ENCODING_HEAD_BYTES, LineEnds } from "@/lib/resources/encoding";
import { MAX_INFLATION } from "./limits";

type Chunks = AsyncIterable<Uint8Array>;

/** The input cannot be read any further. What came before is sound. */
export class DamagedInputError extends Error {
  override readonly name = "DamagedInputError";
}

/** The first `length` bytes or more, if there are that many, and the whole stream still to be read. */
export async function peek(chunks: Chunks, length: number): Promise<[head: Buffer, all: AsyncGenerator<Buffer>]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  let failure: { error: unknown } | undefined;
  try {
    while (head.length < length) {
      const next = await iterator.next();
      if (next.done) break;
      head = Buffer.concat([head, next.value]);
    }
  } catch (error) {
    failure = { error };
  }

  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield head;
      if (failure) throw failure.error;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
        yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length);
      }
    } finally {
      await iterator.return?.();
    }
  }
  return [head, all()];
}

const SLICE_BYTES = 16_384;
const ALWAYS_INFLATED_BYTES = 64 * 2 ** 20;

/** Fed by hand, because a stream that fails throws away the output that it still holds. */
async function* inflate(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  const gunzip = createGunzip({ chunkSize: 65_536 }).on("data", (chunk: Buffer) => output.push(chunk));
  let damage: Error | undefined;
  const ended = finished(gunzip).catch((error: Error) => void (damage = error));
  // zlib never calls back for the write that it fails on.
  let wake = (): void => {};
  void ended.then(() => wake());

  let inflated = 0;
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length && !gunzip.destroyed; at += SLICE_BYTES) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          gunzip.write(chunk.subarray(at, at + SLICE_BYTES), () => resolve());
        });
        for (const piece of output.splice(0)) {
          inflated += piece.length;
          yield piece;
        }
        if (inflated > ALWAYS_INFLATED_BYTES && inflated > gunzip.bytesWritten * MAX_INFLATION) {
          throw new DamagedInputError(`the file inflates more than ${MAX_INFLATION} times, which no log does`);
        }
      }
    }
    gunzip.end();
    await ended;
    yield* output;
    if (damage) throw new DamagedInputError(`the gzip data is cut off or damaged: ${damage.message}`);
  } finally {
    gunzip.destroy();
  }
}

async function* transcode(chunks: Chunks, decoder: Decoder): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Latin-1 carries any bytes through a string unchanged, so those that are not UTF-8 can still be told later. */
async function* withUnixLineEnds(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const lineEnds = new LineEnds();
  for await (const chunk of chunks) {
    const isAffected = lineEnds.isHolding || chunk.includes(0x0d);
    yield isAffected ? Buffer.from(lineEnds.convert(chunk.toString("latin1")), "latin1") : chunk;
  }
  yield Buffer.from(lineEnds.convert("", { last: true }));
}

export async function* plainBytes(input: Chunks): AsyncGenerator<Buffer> {
  const [magic, saved] = await peek(input, 2);
  const [head, text] = await peek(magic[0] === 0x1f && magic[1] === 0x8b ? inflate(saved) : saved, ENCODING_HEAD_BYTES);
  const decoder = decoderFor(head);
  yield* withUnixLineEnds(decoder.encoding === "utf-8" ? text : transcode(text, decoder));
}
