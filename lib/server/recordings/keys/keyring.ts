import type { KeyObject } from "node:crypto";
import { isRsa4096, type RecordingKey } from "@/lib/recording/stream/envelope";
import { quote } from "@/lib/resources/diagnostic";
import type { KeyLabel, RecordingConfig } from "@/lib/resources/recording-config";
import { ServiceError } from "@/lib/server/errors";
import type { Store, Transaction } from "@/lib/server/store/store";
import { automaticKeys, openAutomaticKey } from "./automatic";
import { openKeyFile } from "./key-files";
import { openTokenKey } from "./pkcs11";

/** An automatic key's label is its fingerprint. */
export interface KeyringEntry extends KeyLabel {
  /** New recordings are encrypted to it. Any key decrypts. */
  active: boolean;
  createdAt?: Date;
  key?: RecordingKey;
  /** Why there is no `key`. */
  problem?: string;
}

async function openManualKey(from: { dataDir: string }, { type, label }: KeyLabel): Promise<RecordingKey> {
  if (type !== "pem" && type !== "pkcs11") throw new Error("Gatehouse takes keys of the types pem and pkcs11");
  const key = await (type === "pem" ? openKeyFile(from, label) : openTokenKey(label));
  if (!isRsa4096(key.publicKey)) throw new Error("it is not an RSA key of 4096 bits");
  return key;
}

function settle(entry: KeyringEntry, opening: Promise<RecordingKey>): Promise<KeyringEntry> {
  return opening.then(
    (key) => ({ ...entry, key }),
    (error: Error) => ({ ...entry, problem: error.message }),
  );
}

/** Every key that the console knows of. One that cannot be opened does not keep the others from working. */
export async function openKeyring(from: Store | Transaction, config: RecordingConfig): Promise<KeyringEntry[]> {
  const manual = (config.manualKeys ? [...config.activeKeys, ...config.rotatedKeys] : []).map((label, index) =>
    settle({ ...label, active: index < config.activeKeys.length }, openManualKey(from, label)),
  );
  const automatic = (await automaticKeys(from)).map((row, index) => {
    const entry = { type: "automatic", label: row.fingerprint, createdAt: row.createdAt };
    return settle({ ...entry, active: index === 0 && !config.manualKeys }, openAutomaticKey(from, row));
  });
  return Promise.all([...manual, ...automatic]);
}

export function describeProblem({ type, label, problem }: KeyringEntry): string {
  return `the ${type} key ${quote(label)} cannot be used: ${problem}`;
}

/** All of the active keys or none: a recording that lacks one would be lost with the others. */
export function activePublicKeys(keyring: readonly KeyringEntry[]): KeyObject[] {
  const active = keyring.filter((entry) => entry.active);
  const broken = active.find(({ key }) => !key);
  if (active.length > 0 && !broken) return active.map(({ key }) => key!.publicKey);
  throw new ServiceError(
    "unavailable",
    `recordings are to be encrypted, but ${broken ? describeProblem(broken) : "no key is active"}`,
  );
}
