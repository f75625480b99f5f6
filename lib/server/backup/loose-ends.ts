/** What a restored store needs from outside its tables. */
import { readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { collect } from "@/lib/recording/byte-reader";
import { countOf } from "@/lib/resources/count";
import type { BlobStorage } from "@/lib/server/recordings/storage/blob-storage";
import { keyConflict } from "@/lib/server/replicas/sharing";
import { checkSecretKey } from "@/lib/server/secrets/check";
import { KEY_FILE, KEY_VARIABLE } from "@/lib/server/secrets/key";
import { presentReplicas } from "@/lib/server/store/presence";
import type { Store } from "@/lib/server/store/store";
import type { Backup } from "./format";
import { holdsSecrets } from "./holdings";

/** A key that is in the way may be the only one for other backups, so it is kept under another name. */
export async function installKey(dataDir: string, key: string): Promise<string[]> {
  if (process.env[KEY_VARIABLE]) return [];
  const path = join(dataDir, KEY_FILE);
  const held = await readFile(path, "utf8").catch(() => undefined);
  if (held?.trim() === key) return [];
  const aside = `${path}.replaced-${Date.now()}`;
  if (held !== undefined) await rename(path, aside);
  await writeFile(path, `${key}\n`, { mode: 0o600, flag: "wx", flush: true });
  return held === undefined ? [] : [`the backup's secret key has taken the place of another, which is now ${aside}`];
}

/** A key that fits here is of no use to a running replica that has another. */
export async function unreadableSecrets(store: Store, { contents }: Backup): Promise<string[]> {
  if (!holdsSecrets(contents.rows)) return [];
  const problems = [await checkSecretKey(store), await keyConflict(await presentReplicas(store), store.dataDir)];
  return problems.filter((problem) => problem !== undefined);
}

export async function absentRecordings({ db }: Store, storage: BlobStorage, backup: Backup): Promise<string[]> {
  const { missing } = backup.contents;
  if (missing.length > 0) {
    return [`the backup lacks ${countOf(missing.length, "file")} of its recordings, such as ${missing[0]}`];
  }
  const newest = await db.recording.findFirst({ where: { storageUri: null, state: "ready" }, orderBy: { id: "desc" } });
  if (!newest || backup.header.withRecordings) return [];
  return collect(storage.read(newest.key, { start: 0, end: 1 })).then(
    () => [],
    (error: Error) => [
      `the backup was made with --no-recordings, and ${error.message}; set GATEHOUSE_SESSIONS_URI, or copy the files`,
    ],
  );
}
