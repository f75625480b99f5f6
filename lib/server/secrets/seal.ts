/** AES-256-GCM. A sealed text is `v1.<key id>.<nonce>.<ciphertext>.<tag>`. */
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { SYSTEM } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { log } from "@/lib/server/log";
import { requireSharedKey } from "@/lib/server/replicas/sharing";
import type { Store, Transaction } from "@/lib/server/store/store";
import { checkSecretKey, requireKeyNotLost } from "./check";
import { findKey, findOrCreateKey, KEY_FILE, keyId, RESTORE_THE_KEY } from "./key";

const CIPHER = "aes-256-gcm";

type Sealer = { dataDir: string } | Store | Transaction;

/**
 * Where stored secrets have lost their key, a new one is how someone starts to enter them again. So it is made only for
 * a change to the store, never for a visitor's sign-in, and both logs say so.
 */
async function sealingKey(from: Sealer): Promise<Buffer> {
  if ("db" in from) await requireSharedKey(from);
  const found = await findKey(from.dataDir);
  if (found) return found;
  if ("write" in from) await requireKeyNotLost(from);
  if (!("afterCommit" in from) || !(await checkSecretKey(from))) return findOrCreateKey(from.dataDir);
  const key = await findOrCreateKey(from.dataDir);
  log.error(`a new ${KEY_FILE} was made, as the old one is missing. It opens only the secrets entered from now on`);
  await recordEvents(from, SYSTEM, [{ ...EVENTS.secretKeyReplaced, key_id: keyId(key) }]);
  return key;
}

/** `label` says what the text is. Opening takes the same label, so a sealed text is of no use in another place. */
export async function seal(from: Sealer, label: string, text: string): Promise<string> {
  const [key, nonce] = [await sealingKey(from), randomBytes(12)];
  const cipher = createCipheriv(CIPHER, key, nonce).setAAD(Buffer.from(label));
  const parts = [nonce, Buffer.concat([cipher.update(text, "utf8"), cipher.final()]), cipher.getAuthTag()];
  return ["v1", keyId(key), ...parts.map((part) => part.toString("base64url"))].join(".");
}

export async function unseal({ dataDir }: { dataDir: string }, label: string, sealed: string): Promise<string> {
  const [, sealedWith, ...parts] = sealed.split(".");
  const key = await findKey(dataDir);
  if (!key || keyId(key) !== sealedWith) {
    const cause = key ? "was encrypted with another key than the present one" : "is encrypted, and the key is missing";
    throw new ServiceError("unavailable", `${label} ${cause}; ${RESTORE_THE_KEY}`);
  }
  try {
    const [nonce, body, tag] = parts.map((part) => Buffer.from(part, "base64url")) as [Buffer, Buffer, Buffer];
    const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: 16 });
    decipher.setAAD(Buffer.from(label)).setAuthTag(tag);
    return Buffer.concat([decipher.update(body), decipher.final()]).toString("utf8");
  } catch (cause) {
    throw new ServiceError("unavailable", `${label} is damaged in the store; enter the secret again`, { cause });
  }
}
