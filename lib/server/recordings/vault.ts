import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { decryptWith, encryptTo } from "@/lib/recording/stream/envelope";
import type { Cipher, Transform } from "@/lib/recording/stream/part";
import type { RecordingConfig } from "@/lib/resources/recording-config";
import { requireSharedStorage } from "@/lib/server/replicas/sharing";
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import { loadRecordingConfig } from "./config";
import { activePublicKeys, openKeyring, type KeyringEntry } from "./keys/keyring";
import type { BlobStorage } from "./storage/blob-storage";
import { openStorage } from "./storage/open";

/** How long it takes to notice that a key's file or token has changed. A change of settings is seen at once. */
const KEYS_KEPT_MS = 30_000;

/** Where the console keeps recordings, and how. */
export interface Vault {
  storage: BlobStorage;
  /** Has `encrypt` whenever there is a key to encrypt to, as what is derived from an encrypted recording needs it. */
  cipher: Cipher;
  /** Whether recordings are encrypted as they are stored. */
  encrypts: boolean;
  /** Whether the text of encrypted recordings goes into the search index, which is not encrypted. */
  searchesEncrypted: boolean;
}

function cipherOf(keyring: KeyringEntry[], { encrypts }: RecordingConfig): Cipher {
  const keys = keyring.flatMap(({ key }) => key ?? []);
  if (keys.length === 0 && !encrypts) return {};
  // With no active key and encryption off, there are still the snapshots of recordings that came encrypted.
  const anyWillDo = !encrypts && !keyring.some(({ active }) => active);
  let encrypt: Transform | undefined;
  return {
    decrypt: decryptWith(keys),
    // Not until it is called, so that a broken key does not keep other recordings from playing.
    encrypt: async (body) =>
      (encrypt ??= encryptTo(anyWillDo ? keys.map((key) => key.publicKey) : activePublicKeys(keyring)))(body),
  };
}

const kept = perStore("recordingCipher", (): { version?: string; untilMs?: number; cipher?: Cipher } => ({}));

export function sessionsUri({ dataDir }: Store): string {
  return process.env.GATEHOUSE_SESSIONS_URI || pathToFileURL(join(dataDir, "recordings")).href;
}

/** It takes nothing that a running replica could not read. */
export async function ownStorage(store: Store): Promise<BlobStorage> {
  const uri = sessionsUri(store);
  const storage = await openStorage(uri);
  if (store.engine === "sqlite") return storage;
  return {
    put: (key, content) => requireSharedStorage(store, uri).then(() => storage.put(key, content)),
    read: (key, range) => storage.read(key, range),
    delete: (key) => storage.delete(key),
    list: () => storage.list(),
  };
}

export async function openVault(store: Store): Promise<Vault> {
  const config = await loadRecordingConfig(store);
  const version = JSON.stringify([config, await store.db.recordingKey.count()]);
  const held = kept(store);
  let cipher = held.version === version && Date.now() < held.untilMs! ? held.cipher : undefined;
  if (!cipher) {
    cipher = cipherOf(await openKeyring(store, config), config);
    Object.assign(held, { version, untilMs: Date.now() + KEYS_KEPT_MS, cipher });
  }
  const { encrypts, searchesEncrypted } = config;
  return { storage: await ownStorage(store), cipher, encrypts, searchesEncrypted };
}
