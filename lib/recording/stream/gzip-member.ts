/** Node's gunzip reads on past a member's end, where some Teleport releases left other bytes. This reads one member. */
import { crc32, createInflateRaw } from "node:zlib";
import type { ByteReader } from "@/lib/recording/byte-reader";
import { DamageError } from "@/lib/recording/damage";

const FLAG = { headerCrc: 2, extra: 4, name: 8, comment: 16 };
const OUTPUT_BYTES = 2 ** 20;
/** zlib drops what it has inflated from the slice in which it meets damage, so slices start small and then double. */
const FIRST_SLICE_BYTES = 1024;
const LARGEST_SLICE_BYTES = 2 ** 18;

function cutShort(): DamageError {
  return new DamageError("truncated", "its data stops short");
}

async function readExactly(input: ByteReader, length: number): Promise<Buffer> {
  const bytes = await input.read(length);
  if (bytes.length < length) throw cutShort();
  return bytes;
}

async function skipHeader(input: ByteReader): Promise<void> {
  const header = await readExactly(input, 10);
  if (header.readUIntBE(0, 3) !== 0x1f8b08) throw new DamageError("corrupt", "its data is not gzip");
  const flags = header[3]!;
  if (flags & FLAG.extra) await readExactly(input, (await readExactly(input, 2)).readUInt16LE());
  for (const text of [FLAG.name, FLAG.comment]) {
    for (let ended = !(flags & text); !ended;) ended = (await readExactly(input, 1))[0] === 0;
  }
  if (flags & FLAG.headerCrc) await readExactly(input, 2);
}

async function* inflate(input: ByteReader, compressedBytes: number): AsyncGenerator<Buffer> {
  const inflater = createInflateRaw({ chunkSize: Math.min(OUTPUT_BYTES, 4096 + 16 * compressedBytes) });
  const ready: Buffer[] = [];
  let failed = false;
  let wake = (): void => {};
  inflater.on("data", (chunk: Buffer) => {
    if (ready.push(chunk) > 2) inflater.pause();
    wake();
  });
  inflater.on("error", () => {
    failed = true;
    wake();
  });

  let written = 0;
  let writing = false;
  let slice: Buffer = Buffer.alloc(0);
  try {
    for (let size = FIRST_SLICE_BYTES; ;) {
      // The next slice goes to zlib's thread before the last one's output is handed on, so that the two overlap.
      if (!writing && !failed && ready.length <= 2 && inflater.bytesWritten === written) {
        slice = await input.some(size);
        size = Math.min(size * 2, LARGEST_SLICE_BYTES);
        written += slice.length;
        writing = slice.length > 0;
        if (writing) inflater.write(slice, () => ((writing = false), wake()));
      }
      if (ready.length > 0 || inflater.readableLength > 0) {
        if (ready.length === 0) inflater.read();
        yield ready.shift()!;
        if (ready.length <= 2) inflater.resume();
      } else if (failed) throw new DamageError("corrupt", "its data cannot be decompressed");
      else if (writing) await new Promise<void>((resolve) => (wake = resolve));
      else if (slice.length === 0 || inflater.bytesWritten < written) break;
    }
    input.unread(slice.subarray(slice.length - (written - inflater.bytesWritten)));
  } finally {
    inflater.destroy();
  }
}

/** Yields all that can be inflated before it throws a `DamageError`. The size, if known, saves memory. */
export async function* inflateMember(input: ByteReader, compressedBytes = Infinity): AsyncGenerator<Buffer> {
  await skipHeader(input);
  let checksum = 0;
  for await (const chunk of inflate(input, compressedBytes)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if ((await readExactly(input, 8)).readUInt32LE() !== checksum) {
    throw new DamageError("corrupt", "its checksum is wrong, so its events may have been altered");
  }
}
