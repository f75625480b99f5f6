/** As much of tar as Teleport used. Stream libraries drop what they hold when an archive is cut off; this does not. */
import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import { DamageError } from "@/lib/recording/damage";

const BLOCK_BYTES = 512;

const paddingAfter = (size: number): number => (BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES;

export function startsLikeTar(head: Buffer): boolean {
  return head.toString("latin1", 257, 262) === "ustar";
}

/** The archive's plain files. A file's content can be read until the next file is asked for. */
export async function* readTar(archive: Chunks): AsyncGenerator<{ name: string; content: Chunks }> {
  const input = new ByteReader(archive);
  const damaged = new DamageError(
    "truncated",
    "The archive is cut off or damaged. What lies past that point is missing.",
  );
  try {
    for (let header = await input.read(BLOCK_BYTES); header.some(Boolean); header = await input.read(BLOCK_BYTES)) {
      const text = (start: number, end: number): string => header.toString("utf8", start, end).split("\0")[0]!;
      const size = parseInt(text(124, 136), 8);
      if (header.length < BLOCK_BYTES || !startsLikeTar(header) || !(size >= 0)) throw damaged;
      const end = input.position + size + paddingAfter(size);
      if (["", "0"].includes(text(156, 157))) yield { name: text(0, 100), content: input.stream(size) };
      if (!(await input.skipTo(end))) throw damaged;
    }
  } finally {
    await input.close();
  }
}

function headerOf(name: string, size: number): Buffer {
  const header = Buffer.alloc(BLOCK_BYTES);
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, "0")}\0`;
  // A long name loses its start, as its end says what the file is.
  Buffer.from(name).subarray(-100).copy(header);
  const [mode, owner, time, blankChecksum] = [octal(0o600, 7), octal(0, 7), octal(0, 11), " ".repeat(8)];
  header.write(`${mode}${owner}${owner}${octal(size, 11)}${time}${blankChecksum}0`, 100);
  header.write("ustar\u000000", 257);
  header.write(
    octal(
      header.reduce((sum, byte) => sum + byte, 0),
      6,
    ),
    148,
  );
  return header;
}

/**
 * Files as one archive, which is the same whenever the files are. Each must give just `size` bytes. A library would put
 * a long name in an extended header, which `readTar` does not read.
 */
export async function* packTar(
  files: readonly { name: string; size: number; read(): Chunks }[],
): AsyncGenerator<Uint8Array> {
  for (const { name, size, read } of files) {
    yield headerOf(name, size);
    yield* read();
    yield Buffer.alloc(paddingAfter(size));
  }
  yield Buffer.alloc(2 * BLOCK_BYTES);
}
