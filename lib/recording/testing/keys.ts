import { createPublicKey, generateKeyPairSync, type KeyObject } from "node:crypto";
import { unwrapInSoftware, type RecordingKey } from "@/lib/recording/stream/envelope";

const made = new Map<string, KeyObject>();

/** The same private key for the same name, as each takes seconds to make. */
export function rsaKey(name: string, modulusLength = 4096): KeyObject {
  if (!made.has(name)) made.set(name, generateKeyPairSync("rsa", { modulusLength }).privateKey);
  return made.get(name)!;
}

export function pemOf(privateKey: KeyObject, type: "pkcs1" | "pkcs8" = "pkcs8"): string {
  return privateKey.export({ type, format: "pem" }) as string;
}

export async function recordingKey(name: string): Promise<RecordingKey> {
  return { publicKey: createPublicKey(rsaKey(name)), unwrap: await unwrapInSoftware(rsaKey(name)) };
}
