import { decodeText } from "@/lib/resources/text";

/** The token in an identity file, or the rest of a sentence that begins with the file's name. */
export function readIdentity(bytes: Uint8Array): { token?: string; problem?: string } {
  const text = decodeText(bytes).text.trim();
  if (/^[\w.~+/=-]+$/.test(text)) return { token: text };
  if (!text.includes("-----BEGIN ")) return { problem: "is no identity file; make one with `gatehouse auth sign`" };
  return {
    problem:
      "looks like a Teleport identity file, which only a Teleport cluster accepts; " +
      "make one for Gatehouse with `gatehouse auth sign --user USER --ttl 90d --out FILE`",
  };
}
