import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import { DamageError } from "@/lib/recording/damage";
import type { SessionEvent } from "@/lib/recording/event";
import { encodeRecord } from "./encode";
import { framePart, readPartHeader, readWholeBody, type PartHeader, type Transform } from "./part";

interface WriteOptions {
  encrypt?: Transform;
  /** Pads each part with zeros to this size, as S3 demands of all but an upload's last. */
  minBytes?: number;
}

/** Records to a part, before compression. */
const PART_BYTES = 8 * 2 ** 20;

async function packRecords(records: Buffer[], { encrypt, minBytes }: WriteOptions): Promise<Buffer> {
  const member = await promisify(gzip)(Buffer.concat(records), { level: 4 });
  return framePart(encrypt ? await encrypt(member) : member, { encrypted: encrypt !== undefined, minBytes });
}

/** One whole part. Any parts laid end to end, in order of their events, are a recording that `tsh play` reads. */
export function encodePart(events: readonly SessionEvent[], options: WriteOptions = {}): Promise<Buffer> {
  return packRecords(events.map(encodeRecord), options);
}

export async function* writeStream(
  batches: AsyncIterable<SessionEvent[]> | Iterable<SessionEvent[]>,
  options: WriteOptions = {},
): AsyncGenerator<Buffer> {
  let records: Buffer[] = [];
  let size = 0;
  for await (const batch of batches) {
    for (const event of batch) {
      records.push(encodeRecord(event));
      size += records.at(-1)!.length;
      if (size < PART_BYTES) continue;
      yield await packRecords(records, options);
      [records, size] = [[], 0];
    }
  }
  if (size > 0) yield await packRecords(records, options);
}

async function nextHeader(input: ByteReader): Promise<PartHeader | undefined> {
  try {
    return await readPartHeader(input);
  } catch (error) {
    if (error instanceof DamageError) return undefined;
    throw error;
  }
}

/** The same stream with its plain parts encrypted. Padding, and anything that is not a part, is dropped. */
export async function* encryptStream(chunks: Chunks, encrypt: Transform): AsyncGenerator<Buffer> {
  const input = new ByteReader(chunks);
  try {
    for (let header = await nextHeader(input); header; header = await nextHeader(input)) {
      const body = await readWholeBody(input, header);
      if (body.length > 0) yield framePart(header.encrypted ? body : await encrypt(body), { encrypted: true });
      await input.skipTo(input.position + header.paddingBytes);
    }
  } finally {
    await input.close();
  }
}
