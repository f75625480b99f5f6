import { hash, timingSafeEqual } from "node:crypto";

const HASH_BYTES = 32;

/** `bytes` XOR the MGF1 stream of `seed`. */
function unmask(bytes: Uint8Array, seed: Uint8Array): Uint8Array {
  const blocks = Array.from({ length: Math.ceil(bytes.length / HASH_BYTES) }, (_, counter) =>
    hash("sha256", Buffer.concat([seed, Buffer.of(0, 0, 0, counter)]), "buffer"),
  );
  const mask = Buffer.concat(blocks);
  return bytes.map((byte, index) => byte ^ mask[index]!);
}

/**
 * EME-OAEP decoding with SHA-256 (RFC 8017, 7.1.2), for tokens that do raw RSA but not this padding. As the message's
 * length is known, it compares once, in constant time, and so does not tell one kind of bad padding from another.
 */
export function unpadOaep(encoded: Uint8Array, label: Uint8Array, messageBytes: number): Uint8Array | undefined {
  const maskedBlock = encoded.subarray(1 + HASH_BYTES);
  const block = unmask(maskedBlock, unmask(encoded.subarray(1, 1 + HASH_BYTES), maskedBlock));
  const padding = Buffer.concat([encoded.subarray(0, 1), block.subarray(0, -messageBytes)]);
  const expected = Buffer.alloc(padding.length);
  expected.set(hash("sha256", label, "buffer"), 1);
  expected[expected.length - 1] = 1;
  return timingSafeEqual(padding, expected) ? block.slice(-messageBytes) : undefined;
}
