import { randomUUID } from "node:crypto";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { storable } from "@/lib/server/store/bulk";
import type { Row, Transaction } from "@/lib/server/store/store";
import { requireMayConfer } from "./administrators";
import { can } from "./permissions";
import { findAccount, grantsOf, grantsOfUserResource } from "./principals";
import { digest, newSecret } from "./secrets";
import { requireOnUser, userSubject } from "./user-access";

export type CredentialKind = "session" | "token";

/** The signal that a session or token may have ended, or that its owner has other roles. */
export const ACCESS_CHANGED = "access";

const PREFIXES = { session: "gatehouse_session_", token: "gatehouse_token_" };
const MAX_LABEL_LENGTH = 300;

export interface IssuedCredential {
  id: string;
  /** Shown once. The store has only its hash. */
  secret: string;
  expiresAt: Date;
}

export type CredentialSummary = Omit<Row.Credential, "hash" | "accountName" | "kind"> & { kind: CredentialKind };

type NewCredential = Pick<Row.Credential, "user" | "accountName" | "label" | "createdBy" | "expiresAt"> & {
  kind: CredentialKind;
  address?: string;
};

export async function issueCredential({ db }: Transaction, fields: NewCredential): Promise<IssuedCredential> {
  const [id, secret, createdAt] = [randomUUID(), newSecret(PREFIXES[fields.kind]), new Date()];
  const label = storable(fields.label.slice(0, MAX_LABEL_LENGTH));
  await db.credential.deleteMany({ where: { expiresAt: { lte: createdAt } } });
  await db.credential.create({ data: { ...fields, id, label, hash: digest(secret), createdAt } });
  return { id, secret, expiresAt: fields.expiresAt };
}

async function findLive({ store }: Context, where: { user?: string; kind?: string }): Promise<CredentialSummary[]> {
  const rows = await store.db.credential.findMany({
    where: { ...where, expiresAt: { gt: new Date() } },
    orderBy: { createdAt: "desc" },
    omit: { hash: true, accountName: true },
  });
  return rows as CredentialSummary[];
}

/** Someone's live sessions and tokens, newest first. Everyone may see their own. */
export async function listCredentials(context: Context, user: string): Promise<CredentialSummary[]> {
  if (user !== context.actor.name) await requireOnUser(context.store, context.actor, "read", user);
  return findLive(context, { user: storable(user) });
}

/** The actor's own live tokens, and those of each account and `user` resource that they may list. */
export async function listTokens(context: Context): Promise<CredentialSummary[]> {
  const { store, actor } = context;
  const visible = [];
  for (const token of await findLive(context, { kind: "token" })) {
    const subject = await userSubject(store, token.user);
    if (token.user === actor.name || ["list", "read"].every((verb) => can(actor, verb, "user", subject)))
      visible.push(token);
  }
  return visible;
}

/** Ends a session or a token at once. Everyone may end their own. */
export async function revokeCredential({ store, actor }: Context, id: string): Promise<void> {
  await store.write(async (tx) => {
    const credential = await tx.db.credential.findUnique({ where: { id: storable(id) } });
    if (!credential) throw new ServiceError("not_found", "this session or token has ended already");
    const { user, kind } = credential;
    if (user !== actor.name) {
      await requireOnUser(tx, actor, "update", user);
      const account = await findAccount(tx, user);
      const grants = account ? grantsOf(account) : await grantsOfUserResource(tx, user);
      if (grants) requireMayConfer(actor, grants);
    }
    await tx.db.credential.delete({ where: { id } });
    await tx.signal(ACCESS_CHANGED);
    const signingOut = kind === "session" && id === actor.credentialId;
    const type = signingOut ? EVENTS.signedOut : EVENTS.credentialRevoked;
    await recordEvents(tx, actor, [{ ...type, name: user, credential_id: id, credential_kind: kind }]);
  });
}
