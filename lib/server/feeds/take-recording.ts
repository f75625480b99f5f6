import { packTar } from "@/lib/recording/formats/tar";
import { baseName, type FileGroup } from "@/lib/recording/group-files";
import { openStorage } from "@/lib/server/recordings/storage/open";
import { storeRecording } from "@/lib/server/recordings/store-recording";
import { expiryTest } from "@/lib/server/retention/period";
import type { Store } from "@/lib/server/store/store";

export interface FoundRecording extends FileGroup {
  /** Of each of the paths. */
  sizes: number[];
}

/** Not the parts of an upload, which Teleport deletes once it has joined them, nor the files of a legacy session. */
export function isOneFile({ name, paths }: FileGroup): boolean {
  return paths[0] === name;
}

/** Lists a recording of Teleport's storage: in place if it is one file, and otherwise as a copy. */
export async function takeRecording(
  store: Store,
  { uri, found }: { uri: string; found: FoundRecording },
): Promise<void> {
  const storage = await openStorage(uri);
  const members = found.paths.map((key, index) => {
    const size = found.sizes[index]!;
    return { name: baseName(key), size, read: () => storage.read(key, { start: 0, end: size }) };
  });
  async function* read(): AsyncGenerator<Uint8Array> {
    if (found.combine === "pack") yield* packTar(members);
    else for (const member of members) yield* member.read();
  }
  const name = baseName(found.name);
  const collected = await store.db.collectedSession.findUnique({ where: { sid: name.split(".")[0]! } });
  const inPlace = isOneFile(found) ? { storageUri: uri, key: found.name } : undefined;
  const isExpired = await expiryTest(store, "recordings");
  await storeRecording(store, { name, read }, { inPlace, isExpired, supersedes: collected?.digest });
}
