/** A stream is parts laid end to end. A part is a header, one gzip member (perhaps encrypted), and padding. */
import type { ByteReader } from "@/lib/recording/byte-reader";
import { DamageError } from "@/lib/recording/damage";

/** What Teleport's reader accepts. */
export const MAX_RECORD_BYTES = 69_632;
/** An encrypted part is decrypted in memory. Teleport's are about 5 MiB. */
const MAX_ENCRYPTED_BYTES = 64 * 2 ** 20;

/** Turns the gzip member of a part into an encrypted body, or back. Decrypting throws if it has no key that fits. */
export type Transform = (body: Uint8Array) => Promise<Uint8Array>;

export interface Cipher {
  /** Absent while encryption is off. */
  encrypt?: Transform;
  decrypt?: Transform;
}

export interface PartHeader {
  bodyBytes: number;
  paddingBytes: number;
  encrypted: boolean;
}

export function startsLikeStream(head: Buffer): boolean {
  return head.length >= 8 && head.readUInt32BE(0) === 0 && [1, 2].includes(head.readUInt32BE(4));
}

/** Undefined at the end of the input. */
export async function readPartHeader(input: ByteReader): Promise<PartHeader | undefined> {
  const header = await input.read(24);
  if (header.length === 0) return undefined;
  if (header.length >= 8 && !startsLikeStream(header)) throw new DamageError("corrupt", "no part begins there");
  const flags = header[7] === 2 ? await input.read(8) : Buffer.alloc(8);
  if (header.length < 24 || flags.length < 8) throw new DamageError("truncated", "the file ends inside its header");
  return {
    bodyBytes: Number(header.readBigUInt64BE(8)),
    paddingBytes: Number(header.readBigUInt64BE(16)),
    encrypted: (flags[0]! & 1) === 1,
  };
}

/** A body that has to be in memory to be encrypted or decrypted. It is short if the file is. */
export function readWholeBody(input: ByteReader, { bodyBytes }: PartHeader): Promise<Buffer> {
  if (bodyBytes > MAX_ENCRYPTED_BYTES) {
    throw new DamageError("oversized", `an encrypted part may take ${MAX_ENCRYPTED_BYTES / 2 ** 20} MiB at most`);
  }
  return input.read(bodyBytes);
}

/** Plain parts get a version 1 header, which every Teleport reads. The part is padded to `minBytes` in all. */
export function framePart(body: Uint8Array, { encrypted = false, minBytes = 0 } = {}): Buffer {
  const headerBytes = encrypted ? 32 : 24;
  const part = Buffer.alloc(Math.max(minBytes, headerBytes + body.length));
  part.writeBigUInt64BE(encrypted ? 2n : 1n, 0);
  part.writeBigUInt64BE(BigInt(body.length), 8);
  part.writeBigUInt64BE(BigInt(part.length - headerBytes - body.length), 16);
  if (encrypted) part[24] = 1;
  part.set(body, headerBytes);
  return part;
}
