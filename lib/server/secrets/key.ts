/** The one key that secrets are encrypted with. It is kept apart from the database, so that a dump gives nothing away. */
import { createHmac, randomBytes, randomUUID } from "node:crypto";
import { link, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { decodeText } from "@/lib/resources/text";
import { diskFaultIn } from "@/lib/server/disk-faults";
import { ServiceError } from "@/lib/server/errors";

export const KEY_VARIABLE = "GATEHOUSE_SECRET_KEY";
export const KEY_FILE = "secret.key";

export const RESTORE_THE_KEY = `put the ${KEY_FILE} that was in use back in the data directory, or its content in ${KEY_VARIABLE}. If it is lost, enter the secret again`;

/** Tells a lost key from a damaged text. */
export function keyId(key: Buffer): string {
  return createHmac("sha256", key).update("key id").digest("hex").slice(0, 12);
}

function decodeKey(text: string, source: string): Buffer {
  const trimmed = text.trim();
  if (/^[0-9a-f]{64}$/i.test(trimmed)) return Buffer.from(trimmed, "hex");
  if (/^[\w+/-]{43}=?$/.test(trimmed)) return Buffer.from(trimmed, "base64");
  throw new ServiceError("unavailable", `${source} must hold 32 bytes in hex or base64: openssl rand -hex 32`);
}

function fileFault(verb: string, cause: NodeJS.ErrnoException): ServiceError {
  const reason = diskFaultIn(cause)?.message ?? cause.code;
  return new ServiceError("unavailable", `cannot ${verb} ${KEY_FILE} in the data directory: ${reason}`, { cause });
}

/** From the environment, or else from the data directory. */
export async function findKey(dataDir: string): Promise<Buffer | undefined> {
  const given = process.env[KEY_VARIABLE];
  if (given) return decodeKey(given, KEY_VARIABLE);
  const bytes = await readFile(join(dataDir, KEY_FILE)).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== "ENOENT") throw fileFault("read", cause);
  });
  return bytes ? decodeKey(decodeText(bytes).text, KEY_FILE) : undefined;
}

export async function findOrCreateKey(dataDir: string): Promise<Buffer> {
  const found = await findKey(dataDir);
  if (found) return found;
  // A link appears whole and replaces nothing, so two processes that get here at once end up with the same key.
  const draft = join(dataDir, `${KEY_FILE}.${randomUUID()}`);
  try {
    await writeFile(draft, `${randomBytes(32).toString("hex")}\n`, { mode: 0o600, flush: true });
    await link(draft, join(dataDir, KEY_FILE));
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "EEXIST") throw fileFault("create", cause as Error);
  } finally {
    await rm(draft, { force: true });
  }
  return (await findKey(dataDir)) as Buffer;
}
