import { quote } from "@/lib/resources/diagnostic";
import type { Actor, ClientCertificate, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { requireUnlocked } from "@/lib/server/locks/in-force";
import { logFault } from "@/lib/server/log";
import type { Reader, Row, Store } from "@/lib/server/store/store";
import type { CredentialKind } from "./credentials";
import { findAccount, grantsOf, grantsOfLiveUserResource, loadRoles } from "./principals";
import { digest } from "./secrets";

/** `usedAt` is only this exact, so that reading does not mean writing. */
const USE_NOTED_EVERY_MS = 5 * 60_000;

function refusal(kind: string): ServiceError {
  return new ServiceError("unauthenticated", `this ${kind} is unknown, has expired or was revoked`);
}

/** Every request's actor is made here, from the roles and the locks as they are now. */
async function actorOf(reader: Reader, credential: Row.Credential, address: string | undefined): Promise<Actor> {
  const { id, kind, user, accountName, expiresAt } = credential;
  const account = accountName === null ? undefined : await findAccount(reader, accountName);
  const grants = accountName === null ? await grantsOfLiveUserResource(reader, user) : account && grantsOf(account);
  if (!grants || expiresAt <= new Date()) throw refusal(kind);
  await requireUnlocked(reader, { user, roles: grants.roles });
  const roles = await loadRoles(reader, grants.roles, "forbidden");
  return { name: user, roles, traits: grants.traits, via: kind as CredentialKind, credentialId: id, address };
}

function noteUse(store: Store, { id, usedAt }: Row.Credential): void {
  if (usedAt && Date.now() - usedAt.getTime() < USE_NOTED_EVERY_MS) return;
  store.write(({ db }) => db.credential.updateMany({ where: { id }, data: { usedAt: new Date() } })).catch(logFault);
}

/** The context of a request that came with a session's cookie or a bearer token. */
export async function authenticate(
  store: Store,
  { kind, secret, address }: { kind: CredentialKind; secret: string; address?: string },
): Promise<Context> {
  const credential = await store.db.credential.findUnique({ where: { hash: digest(secret) } });
  if (credential?.kind !== kind) throw refusal(kind);
  const actor = await actorOf(store, credential, address);
  noteUse(store, credential);
  return { store, actor };
}

/** The certificate gives only the name. The roles are those of the account or `user` resource of that name, as of now. */
export async function authenticateCertificate(
  store: Store,
  certificate: ClientCertificate,
  address?: string,
): Promise<Context> {
  const { user, fingerprint, expiresAtMs } = certificate;
  // A connection can outlast the certificate that it began with.
  if (!(expiresAtMs > Date.now())) throw new ServiceError("unauthenticated", "this certificate has expired");
  const account = await findAccount(store, user);
  const grants = account ? grantsOf(account) : await grantsOfLiveUserResource(store, user);
  if (!grants) throw new ServiceError("unauthenticated", `this certificate names ${quote(user)}, who is no user here`);
  await requireUnlocked(store, { user, roles: grants.roles });
  const roles = await loadRoles(store, grants.roles, "forbidden");
  const proof = { via: "certificate", credentialId: fingerprint, certificate } as const;
  return { store, actor: { name: user, roles, traits: grants.traits, ...proof, address } };
}

/** The same actor as of now, for a stream that outlasts the moment it was let in. Throws as `authenticate` does. */
export async function reauthenticate(context: Context): Promise<Context> {
  const { store, actor } = context;
  if (actor.certificate) return authenticateCertificate(store, actor.certificate, actor.address);
  if (actor.credentialId === undefined) return context;
  const credential = await store.db.credential.findUnique({ where: { id: actor.credentialId } });
  if (!credential) throw refusal(actor.via);
  return { store, actor: await actorOf(store, credential, actor.address) };
}
