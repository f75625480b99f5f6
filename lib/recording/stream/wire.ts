/** Protobuf's wire format. Written out here because a general decoder is slower than inflating the stream is. */
import { DamageError } from "@/lib/recording/damage";

export const VARINT = 0;
export const DELIMITED = 2;
const FIXED_SIZES: Record<number, number> = { 1: 8, 5: 4 };

export function malformed(): DamageError {
  return new DamageError("corrupt", "an event cannot be decoded");
}

/** Walks over a message's fields. After `next`, the field's value is the bytes from `start` to `end`. */
export class WireReader {
  number = 0;
  wireType = 0;
  start = 0;
  end: number;
  #value = 0;

  constructor(
    readonly bytes: Buffer,
    from = 0,
    private readonly limit = bytes.length,
  ) {
    this.end = from;
  }

  next(): boolean {
    if (this.end >= this.limit) return false;
    const tag = this.#varint();
    this.number = tag >>> 3;
    this.wireType = tag & 7;
    this.start = this.end;
    if (this.wireType === VARINT) {
      this.#value = this.#varint();
    } else {
      const length = this.wireType === DELIMITED ? this.#varint() : FIXED_SIZES[this.wireType];
      if (length === undefined) throw malformed();
      this.start = this.end;
      this.end += length;
    }
    if (this.number === 0 || this.end > this.limit) throw malformed();
    return true;
  }

  /** A `bigint` only where a number would round it. */
  integer(signed: boolean): number | bigint {
    if (this.wireType !== VARINT) throw malformed();
    if (this.#value <= Number.MAX_SAFE_INTEGER) return this.#value;
    let bits = 0n;
    for (let at = this.end - 1; at >= this.start; at--) bits = (bits << 7n) | BigInt(this.bytes[at]! & 0x7f);
    const exact = signed ? BigInt.asIntN(64, bits) : BigInt.asUintN(64, bits);
    return Number.isSafeInteger(Number(exact)) ? Number(exact) : exact;
  }

  int(): number {
    return Number(this.integer(true));
  }

  text(encoding: "utf8" | "base64" = "utf8"): string {
    if (this.wireType !== DELIMITED) throw malformed();
    return this.bytes.toString(encoding, this.start, this.end);
  }

  raw(): Uint8Array {
    if (this.wireType !== DELIMITED) throw malformed();
    return new Uint8Array(this.bytes.buffer, this.bytes.byteOffset + this.start, this.end - this.start);
  }

  message(): WireReader {
    if (this.wireType !== DELIMITED) throw malformed();
    return new WireReader(this.bytes, this.start, this.end);
  }

  #varint(): number {
    let value = 0;
    for (let scale = 1; this.end < this.limit && scale < 2 ** 70; scale *= 128) {
      const byte = this.bytes[this.end++]!;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw malformed();
  }
}

function varint(value: number | bigint): number[] {
  const bytes: number[] = [];
  if (typeof value === "number" && value >= 0 && value < 2 ** 31) {
    for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
    return [...bytes, value];
  }
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [...bytes, Number(rest)];
}

export function varintField(number: number, value: number | bigint): Buffer {
  return Buffer.from([...varint(number * 8 + VARINT), ...varint(value)]);
}

export function delimitedField(number: number, ...content: (Uint8Array | string)[]): Buffer {
  const pieces = content.map((piece) => (typeof piece === "string" ? Buffer.from(piece) : piece));
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  return Buffer.concat([Buffer.from([...varint(number * 8 + DELIMITED), ...varint(length)]), ...pieces]);
}
