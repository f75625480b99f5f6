/** Whether the key that this process has is the one that the stored secrets were encrypted with. */
import { isServiceError, ServiceError } from "@/lib/server/errors";
import type { Reader, Store } from "@/lib/server/store/store";
import { findKey, keyId, RESTORE_THE_KEY } from "./key";

const MOST_NAMED = 3;

/** What is wrong and what to do about it, if anything is. It changes nothing, and makes no key. */
export async function checkSecretKey({ db, dataDir }: Reader & { dataDir: string }): Promise<string | undefined> {
  let key: Buffer | undefined;
  try {
    key = await findKey(dataDir);
  } catch (error) {
    if (isServiceError(error)) return error.message;
    throw error;
  }
  const where = key ? { NOT: { sealed: { startsWith: `v1.${keyId(key)}.` } } } : {};
  const secrets = await db.secret.findMany({ where, select: { owner: true }, orderBy: { owner: "asc" } });
  const owners = [...new Set(secrets.map(({ owner }) => owner))];
  if ((await db.recordingKey.count({ where })) > 0) owners.unshift("encrypted recordings");
  if (owners.length === 0) return undefined;

  const more = owners.length > MOST_NAMED ? ` and ${owners.length - MOST_NAMED} more` : "";
  const cause = key ? "is not the one that was in use" : "is missing";
  const named = owners.slice(0, MOST_NAMED).join(", ") + more;
  return `the secret key ${cause}, so the secrets of ${named} cannot be read; ${RESTORE_THE_KEY}`;
}

/** For what a visitor can set off. The message names no secret. */
export async function requireKeyNotLost(store: Store): Promise<void> {
  if (!(await findKey(store.dataDir)) && (await checkSecretKey(store))) {
    throw new ServiceError("unavailable", `the secret key is missing; ${RESTORE_THE_KEY}`);
  }
}
