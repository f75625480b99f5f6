/** The key that signs request objects, which providers fetch from `/.well-known/jwks-oidc`. */
import { calculateJwkThumbprint, exportJWK, generateKeyPair, importJWK, type CryptoKey, type JWK } from "jose";
import { decodeJson } from "@/lib/common/json";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { requireKeyNotLost } from "@/lib/server/secrets/check";
import { readSecret, writeSecret } from "@/lib/server/secrets/vault";
import type { Store, Transaction } from "@/lib/server/store/store";

export const SIGNING_ALGORITHM = "RS256";

/** Well past the life of any request that the old key signed. */
const OLD_KEY_PUBLISHED_MS = 3_600_000;
const PRIVATE_KEY = { owner: "cert_authority/oidc_idp", name: "the signing key" };

export interface SigningKey {
  kid: string;
  key: CryptoKey;
}

async function generateKey(): Promise<JWK> {
  const jwk = await exportJWK((await generateKeyPair(SIGNING_ALGORITHM, { extractable: true })).privateKey);
  return { ...jwk, alg: SIGNING_ALGORITHM, use: "sig", kid: await calculateJwkThumbprint(jwk) };
}

async function install(tx: Transaction, jwk: JWK): Promise<void> {
  const { kty, alg, n, e, use, kid } = jwk;
  const expiresAt = new Date(Date.now() + OLD_KEY_PUBLISHED_MS);
  await tx.db.signingKey.deleteMany({ where: { expiresAt: { lte: new Date() } } });
  await tx.db.signingKey.updateMany({ where: { expiresAt: null }, data: { expiresAt } });
  await tx.db.signingKey.create({ data: { publicJwk: JSON.stringify({ kty, alg, n, e, use, kid }) } });
  await writeSecret(tx, PRIVATE_KEY, JSON.stringify(jwk));
}

async function ensureKey(store: Store): Promise<void> {
  if ((await store.db.signingKey.count()) > 0) return;
  // Any visitor can get here, and must not be the cause of a new secret key.
  await requireKeyNotLost(store);
  const jwk = await generateKey();
  await store.write(async (tx) => {
    if ((await tx.db.signingKey.count()) === 0) await install(tx, jwk);
  });
}

export async function currentSigningKey(store: Store): Promise<SigningKey> {
  await ensureKey(store);
  const jwk = decodeJson((await readSecret(store, PRIVATE_KEY))!) as JWK;
  return { kid: jwk.kid!, key: (await importJWK(jwk)) as CryptoKey };
}

/** The newest first. Anyone may see them. */
export async function publishedKeys(store: Store): Promise<JWK[]> {
  await ensureKey(store);
  const where = { OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
  const rows = await store.db.signingKey.findMany({ where, orderBy: { id: "desc" } });
  return rows.map(({ publicJwk }) => decodeJson(publicJwk) as JWK);
}

/** Returns the new key's ID. */
export async function rotateSigningKey({ store, actor }: Context): Promise<string> {
  requirePermission(actor, "rotate", "cert_authority");
  const jwk = await generateKey();
  await store.write(async (tx) => {
    await install(tx, jwk);
    await recordEvents(tx, actor, [{ ...EVENTS.signingKeyRotated, name: jwk.kid }]);
  });
  return jwk.kid!;
}
