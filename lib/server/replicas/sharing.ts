/** What one process stores, every running replica must be able to read. These hold for commands on a host too. */
import { fileURLToPath } from "node:url";
import { ServiceError } from "@/lib/server/errors";
import { findKey, KEY_VARIABLE, keyId } from "@/lib/server/secrets/key";
import { presentReplicas, type Fact, type Presence } from "@/lib/server/store/presence";
import type { Reader } from "@/lib/server/store/store";
import { usesFolder } from "./marks";

export const KEY = "secret key";
const KEY_IS_GIVEN = "secret key from the environment";
const BUCKET = "bucket";

async function firstThatFails(
  replicas: Presence[],
  check: (replica: Presence) => Promise<boolean> | boolean,
): Promise<Presence | undefined> {
  for (const replica of replicas) if (!(await check(replica))) return replica;
}

export async function keyFacts(dataDir: string): Promise<Fact[]> {
  // A key that cannot be read is reported by whatever needs it.
  const key = await findKey(dataDir).catch(() => undefined);
  if (!key) return [];
  return [[KEY, keyId(key)], ...(process.env[KEY_VARIABLE] ? [[KEY_IS_GIVEN, "yes"] as const] : [])];
}

/** Why one of the replicas could not read a secret that is stored from here, if that is so. */
export async function keyConflict(replicas: Presence[], dataDir: string): Promise<string | undefined> {
  const [own] = await keyFacts(dataDir);
  const other = await firstThatFails(replicas, (replica) => {
    if (own && replica.states(...own)) return true;
    return !process.env[KEY_VARIABLE] && !replica.states(KEY_IS_GIVEN) && usesFolder(replica, dataDir);
  });
  return (
    other &&
    `the replica at ${other.address} does not share a secret key with this process, so neither could read the secrets that the other stores; give every replica and command the same ${KEY_VARIABLE}`
  );
}

export async function requireSharedKey(from: Reader & { dataDir: string }): Promise<void> {
  const conflict = await keyConflict(await presentReplicas(from), from.dataDir);
  if (conflict) throw new ServiceError("unavailable", conflict);
}

export function folderOf(storageUri: string): string | undefined {
  return storageUri.startsWith("file:") ? fileURLToPath(storageUri) : undefined;
}

/** Without the URI's parameters, as each machine may have its own way to the same bucket. */
export function storageFacts(storageUri: string): Fact[] {
  return folderOf(storageUri) ? [] : [[BUCKET, storageUri.replace(/\/*(\?.*)?$/, "")]];
}

/** Why one of the replicas could not read a recording that is stored from here, if that is so. */
export async function storageConflict(replicas: Presence[], storageUri: string): Promise<string | undefined> {
  const [folder, [bucket]] = [folderOf(storageUri), storageFacts(storageUri)];
  const other = await firstThatFails(replicas, (replica) =>
    folder ? usesFolder(replica, folder) : replica.states(...bucket!),
  );
  return (
    other &&
    `the replica at ${other.address} keeps recordings in another place than this process, so neither could play those that the other stores; give every replica and command one bucket or shared folder as GATEHOUSE_SESSIONS_URI`
  );
}

export async function requireSharedStorage(reader: Reader, storageUri: string): Promise<void> {
  const conflict = await storageConflict(await presentReplicas(reader), storageUri);
  if (conflict) throw new ServiceError("unavailable", conflict);
}
