/** Keys that the console makes itself, and keeps among its secrets. Nothing here checks a permission. */
import { createPrivateKey, createPublicKey, generateKeyPair, type KeyObject } from "node:crypto";
import { promisify } from "node:util";
import { fingerprintOf, unwrapInSoftware, type RecordingKey } from "@/lib/recording/stream/envelope";
import { seal, unseal } from "@/lib/server/secrets/seal";
import type { Reader, Row, Transaction } from "@/lib/server/store/store";

const labelOf = (fingerprint: string): string => `the recording key ${fingerprint}`;

/** Takes a second or several. */
export async function generateKey(): Promise<KeyObject> {
  return (await promisify(generateKeyPair)("rsa", { modulusLength: 4096 })).privateKey;
}

/** The newest first, which is the active one. */
export function automaticKeys({ db }: Reader): Promise<Row.RecordingKey[]> {
  return db.recordingKey.findMany({ orderBy: { id: "desc" } });
}

export async function addAutomaticKey(tx: Transaction, privateKey: KeyObject): Promise<string> {
  const fingerprint = fingerprintOf(createPublicKey(privateKey));
  const sealed = await seal(tx, labelOf(fingerprint), privateKey.export({ type: "pkcs8", format: "pem" }) as string);
  await tx.db.recordingKey.create({ data: { fingerprint, sealed, createdAt: new Date() } });
  return fingerprint;
}

export async function openAutomaticKey(
  from: { dataDir: string },
  { fingerprint, sealed }: Row.RecordingKey,
): Promise<RecordingKey> {
  const privateKey = createPrivateKey(await unseal(from, labelOf(fingerprint), sealed));
  return { publicKey: createPublicKey(privateKey), unwrap: await unwrapInSoftware(privateKey) };
}
