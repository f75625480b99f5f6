import { recordEvents, type OwnEvent } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { ServiceError } from "@/lib/server/errors";
import type { Row, Store, Transaction } from "@/lib/server/store/store";
import { issueCredential, type IssuedCredential } from "./credentials";
import { verifyPassword } from "./passwords";
import { findAccount } from "./principals";
import { countAttempt, forgiveAttempt } from "./throttle";

const SESSION_MS = 12 * 3_600_000;
const WRONG_PASSWORD = "invalid username or password";

/** Where a sign-in comes from. */
export interface Visitor {
  address?: string;
  userAgent?: string;
}

/** Every sign-in ends here, however the account was proven. `event` is the `user.login` to record. */
export async function startSession(
  tx: Transaction,
  { name, expiresAt }: Row.Account,
  { address, userAgent = "" }: Visitor,
  event: OwnEvent = { ...EVENTS.signedIn, method: "local" },
): Promise<IssuedCredential> {
  await tx.db.account.update({ where: { name }, data: { signedInAt: new Date() } });
  await recordEvents(tx, { name, address }, [{ ...event, success: true, user_agent: userAgent }]);
  return issueCredential(tx, {
    kind: "session",
    user: name,
    accountName: name,
    label: userAgent,
    address,
    createdBy: name,
    expiresAt: new Date(Math.min(Date.now() + SESSION_MS, expiresAt?.getTime() ?? Infinity)),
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

  const session = await store.write(async (tx) => {
    // The password may have been changed while the old one was being checked.
    const account = await findAccount(tx, name);
    if (right && account && account.passwordHash === checkedHash) {
      await forgiveAttempt(tx, attempt);
      return startSession(tx, account, visitor);
    }
    const fields = { success: false, error: WRONG_PASSWORD, method: "local", user_agent: visitor.userAgent };
    await recordEvents(tx, attempt, [{ ...EVENTS.signInFailed, ...fields }]);
  });
  if (!session) throw new ServiceError("unauthenticated", WRONG_PASSWORD);
  return session;
}
