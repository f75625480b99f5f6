import { createHash, randomBytes } from "node:crypto";

/** The prefix lets people and secret scanners tell what a leaked string is. */
export function newSecret(prefix = ""): string {
  return prefix + randomBytes(32).toString("hex");
}

/** A fast hash is enough for 256 random bits. */
export function digest(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}
