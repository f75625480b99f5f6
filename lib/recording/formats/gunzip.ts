import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import { DamageError } from "@/lib/recording/damage";
import { inflateMember } from "@/lib/recording/stream/gzip-member";

const MAX_INFLATED_BYTES = 16 * 2 ** 30;
/** A flood of one line shrinks as much as a bomb does, so this much is inflated whatever the ratio. */
const ALWAYS_INFLATED_BYTES = 256 * 2 ** 20;
const MAX_INFLATION = 500;

export function startsLikeGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** All members of a gzip file. What can be inflated is yielded before a `DamageError` is thrown. */
export async function* gunzip(chunks: Chunks, name: string): AsyncGenerator<Buffer> {
  const input = new ByteReader(chunks);
  let size = 0;
  try {
    for (let head = await input.read(2); startsLikeGzip(head); head = await input.read(2)) {
      input.unread(head);
      for await (const chunk of inflateMember(input)) {
        if ((size += chunk.length) > MAX_INFLATED_BYTES) throw new DamageError("oversized", "it inflates past 16 GiB");
        if (size > ALWAYS_INFLATED_BYTES && size > input.position * MAX_INFLATION) {
          throw new DamageError("oversized", `it inflates more than ${MAX_INFLATION} times`);
        }
        yield chunk;
      }
    }
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    throw new DamageError(error.code, `${name} cannot be read in full: ${error.message}.`);
  } finally {
    await input.close();
  }
}

/** Ends the chunks where damage is met, and reports it. */
export async function* untilDamaged<T>(
  items: AsyncIterable<T> | Iterable<T>,
  report: (damage: DamageError) => void,
): AsyncGenerator<T> {
  try {
    yield* items;
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    report(error);
  }
}
