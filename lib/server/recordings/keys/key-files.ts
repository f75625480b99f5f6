import { createPrivateKey, createPublicKey, type KeyObject } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { unwrapInSoftware, type RecordingKey } from "@/lib/recording/stream/envelope";
import { decodeText } from "@/lib/resources/text";

const KEYS_VARIABLE = "GATEHOUSE_RECORDING_KEYS_DIR";

export async function readKeyFile(path: string): Promise<RecordingKey> {
  const { text } = decodeText(await readFile(path));
  if (text.includes("ENCRYPTED")) throw new Error("it is protected by a passphrase");
  let privateKey: KeyObject;
  try {
    privateKey = createPrivateKey(text);
  } catch (cause) {
    throw new Error("it holds no private key in PEM", { cause });
  }
  if (privateKey.asymmetricKeyType !== "rsa") throw new Error("it is not an RSA key");
  return { publicKey: createPublicKey(privateKey), unwrap: await unwrapInSoftware(privateKey) };
}

/** A label only chooses among the files that the host has put in its key directory. It never becomes a path. */
export async function openKeyFile({ dataDir }: { dataDir: string }, label: string): Promise<RecordingKey> {
  const directory = process.env[KEYS_VARIABLE] || join(dataDir, "recording-keys");
  const name = (await readdir(/* turbopackIgnore: true */ directory).catch(() => [])).find(
    (each) => each === `${label}.pem`,
  );
  if (name) return readKeyFile(join(/* turbopackIgnore: true */ directory, name));
  throw new Error(`the host's key directory (${KEYS_VARIABLE}, or recording-keys in its data) has no such .pem file`);
}
