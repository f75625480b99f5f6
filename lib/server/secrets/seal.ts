/** AES-256-GCM. A sealed text is `v1.<key id>.<nonce>.<ciphertext>.<tag>`. */
import { createCipheriv, createDecipheriv, createHmac, randomBytes } from "node:crypto";
import { ServiceError } from "@/lib/server/errors";
import { findKey, findOrCreateKey, KEY_FILE, KEY_VARIABLE } from "./key";

const CIPHER = "aes-256-gcm";

/** Tells a lost key from a damaged text. */
function keyId(key: Buffer): string {
  return createHmac("sha256", key).update("key id").digest("hex").slice(0, 12);
}

/** `label` says what the text is. Opening takes the same label, so a sealed text is of no use in another place. */
export async function seal({ dataDir }: { dataDir: string }, label: string, text: string): Promise<string> {
  const [key, nonce] = [await findOrCreateKey(dataDir), randomBytes(12)];
  const cipher = createCipheriv(CIPHER, key, nonce).setAAD(Buffer.from(label));
  const parts = [nonce, Buffer.concat([cipher.update(text, "utf8"), cipher.final()]), cipher.getAuthTag()];
  return ["v1", keyId(key), ...parts.map((part) => part.toString("base64url"))].join(".");
}

export async function unseal({ dataDir }: { dataDir: string }, label: string, sealed: string): Promise<string> {
  const [, sealedWith, ...parts] = sealed.split(".");
  const key = await findKey(dataDir);
  if (!key || keyId(key) !== sealedWith) {
    const cause = key ? "was encrypted with another key than the present one" : "is encrypted, and the key is missing";
    const remedy = `put the ${KEY_FILE} that was in use back in the data directory, or its content in ${KEY_VARIABLE}`;
    throw new ServiceError("unavailable", `${label} ${cause}; ${remedy}. If it is lost, enter the secret again`);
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
