import { recordEvents, type OwnEvent } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { requireUnlocked } from "@/lib/server/locks/in-force";
import type { Row, Store, Transaction } from "@/lib/server/store/store";
import { ACCESS_CHANGED, issueCredential, type CredentialKind, type IssuedCredential } from "./credentials";
import { verifyPassword } from "./passwords";
import { findAccount, grantsOf } from "./principals";
import { digest } from "./secrets";
import { countAttempt, forgiveAttempt } from "./throttle";

export const SESSION_MS = 12 * 3_600_000;
const WRONG_PASSWORD = "invalid username or password";

/** Where a sign-in comes from. */
export interface Visitor {
  address?: string;
  userAgent?: string;
}

/** A browser's session, or the token of a command-line login. */
export interface SessionTerms {
  kind: CredentialKind;
  ttlMs: number;
  label?: string;
}

/** Every sign-in ends here, however the account was proven. `event` is the `user.login` to record. */
export async function startSession(
  tx: Transaction,
  account: Row.Account,
  { address, userAgent = "" }: Visitor,
  event: OwnEvent = { ...EVENTS.signedIn, method: "local" },
  { kind, ttlMs, label = userAgent }: SessionTerms = { kind: "session", ttlMs: SESSION_MS },
): Promise<IssuedCredential> {
  const { name, expiresAt } = account;
  await requireUnlocked(tx, { user: name, roles: grantsOf(account).roles });
  await tx.db.account.update({ where: { name }, data: { signedInAt: new Date() } });
  await recordEvents(tx, { name, address }, [{ ...event, success: true, user_agent: userAgent }]);
  return issueCredential(tx, {
    kind,
    user: name,
    accountName: name,
    label,
    address,
    createdBy: name,
    expiresAt: new Date(Math.min(Date.now() + ttlMs, expiresAt?.getTime() ?? Infinity)),
  });
}

export async function signIn(
  store: Store,
  { name, password }: { name: string; password: string },
  visitor: Visitor,
): Promise<IssuedCredential> {
  const attempt = { name, address: visitor.address };
  await countAttempt(store, attempt);
  const checkedHash = (await findAccount(store, name))?.passwordHash;
  const right = await verifyPassword(password, checkedHash);

  const outcome = await store.write(async (tx) => {
    let refusal = new ServiceError("unauthenticated", WRONG_PASSWORD);
    // The password may have been changed while the old one was being checked.
    const account = await findAccount(tx, name);
    if (right && account && account.passwordHash === checkedHash) {
      await forgiveAttempt(tx, attempt);
      try {
        return await startSession(tx, account, visitor);
      } catch (error) {
        // Only someone who knows the password learns of a lock.
        if (!isServiceError(error, "locked")) throw error;
        refusal = error;
      }
    }
    const fields = { success: false, error: refusal.message, method: "local", user_agent: visitor.userAgent };
    await recordEvents(tx, attempt, [{ ...EVENTS.signInFailed, ...fields }]);
    return refusal;
  });
  if (isServiceError(outcome)) throw outcome;
  return outcome;
}

/** It takes the session's secret and no actor, so that someone who is locked out can leave too. */
export async function signOut(store: Store, secret: string, { address }: Visitor): Promise<void> {
  const session = await store.db.credential.findFirst({ where: { hash: digest(secret), kind: "session" } });
  if (!session) return;
  const { id, user: name, kind } = session;
  await store.write(async (tx) => {
    if ((await tx.db.credential.deleteMany({ where: { id } })).count === 0) return;
    await tx.signal(ACCESS_CHANGED);
    await recordEvents(tx, { name, address }, [
      { ...EVENTS.signedOut, name, credential_id: id, credential_kind: kind },
    ]);
  });
}
