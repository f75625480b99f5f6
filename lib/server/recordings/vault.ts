import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Cipher } from "@/lib/recording/stream/part";
import type { Store } from "@/lib/server/store/store";
import type { BlobStorage } from "./storage/blob-storage";
import { openStorage } from "./storage/open";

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

export async function openVault(store: Store): Promise<Vault> {
  const uri = process.env.GATEHOUSE_SESSIONS_URI || pathToFileURL(join(store.dataDir, "recordings")).href;
  return { storage: await openStorage(uri), cipher: {}, encrypts: false, searchesEncrypted: false };
}
