/** Named secrets, encrypted at rest. Nothing here checks a permission. */
import type { Reader, Store, Transaction } from "@/lib/server/store/store";
import { seal, unseal } from "./seal";

export interface SecretName {
  /** What it belongs to, such as `oidc/okta`. */
  owner: string;
  name: string;
}

function labelOf({ owner, name }: SecretName): string {
  return `${name} of ${owner}`;
}

export async function writeSecret(tx: Transaction, { owner, name }: SecretName, text: string): Promise<void> {
  const sealed = await seal(tx, labelOf({ owner, name }), text);
  await tx.db.secret.upsert({
    where: { owner_name: { owner, name } },
    create: { owner, name, sealed },
    update: { sealed },
  });
}

/** Throws, and says what to do, if the key is lost. */
export async function readSecret(from: Store | Transaction, { owner, name }: SecretName): Promise<string | undefined> {
  const row = await from.db.secret.findUnique({ where: { owner_name: { owner, name } } });
  return row ? unseal(from, labelOf(row), row.sealed) : undefined;
}

export async function secretNames({ db }: Reader, owner: string): Promise<string[]> {
  return (await db.secret.findMany({ where: { owner }, select: { name: true } })).map(({ name }) => name);
}

export async function deleteSecrets({ db }: Transaction, owner: string, except: string[] = []): Promise<void> {
  await db.secret.deleteMany({ where: { owner, name: { notIn: except } } });
}
