/** The ways in which an account gets its password: the set-up link, an invitation or reset link, or the old password. */
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { Reader, Row, Store, Transaction } from "@/lib/server/store/store";
import { insertAccount, withdrawLinksBy } from "./accounts";
import { ADMIN_ROLE } from "./administrators";
import { ACCESS_CHANGED, type IssuedCredential } from "./credentials";
import { makerStandsBehind } from "./link-maker";
import { findLink, storeLink, type IssuedLink } from "./links";
import { hashNewPassword, verifyPassword } from "./passwords";
import { findAccount } from "./principals";
import { startSession, type Visitor } from "./sessions";
import { clearAttempts, countAttempt, forgiveAttempt } from "./throttle";

export async function needsSetup({ db }: Reader): Promise<boolean> {
  return (await db.account.count({ where: { passwordHash: { not: null } } })) === 0;
}

/** The link that creates the first administrator, for as long as nobody can sign in. */
export async function issueSetupLink(store: Store): Promise<IssuedLink | undefined> {
  if (!(await needsSetup(store))) return undefined;
  return store.write((tx) => storeLink(tx, "setup", { accountName: null, createdBy: "" }));
}

/** Whose password the link sets, with null for the set-up link. Undefined if it cannot be used. */
export async function describeLink(
  reader: Reader,
  secret: string,
): Promise<{ accountName: string | null } | undefined> {
  const link = await findLink(reader, secret);
  if (!link) return undefined;
  const { accountName, createdBy } = link;
  const works =
    accountName === null ? await needsSetup(reader) : await makerStandsBehind(reader, createdBy, accountName);
  return works ? { accountName } : undefined;
}

async function requireLink(reader: Reader, secret: string): Promise<{ accountName: string | null }> {
  const link = await describeLink(reader, secret);
  if (!link) throw new ServiceError("unauthenticated", "this link has been used or has expired");
  return link;
}

async function setPassword(
  tx: Transaction,
  owner: Pick<Actor, "name" | "address">,
  passwordHash: string,
): Promise<Row.Account> {
  const { name } = owner;
  await tx.db.accountLink.deleteMany({ where: { OR: [{ accountName: name }, { accountName: null }] } });
  await recordEvents(tx, owner, [EVENTS.passwordChanged]);
  await tx.signal(ACCESS_CHANGED);
  return tx.db.account.update({ where: { name }, data: { passwordHash } });
}

/** Uses a link up, and signs its holder in. Only the set-up link takes a `name`. */
export async function redeemLink(
  store: Store,
  { secret, name: chosenName = "", password }: { secret: string; name?: string; password: string },
  visitor: Visitor,
): Promise<IssuedCredential> {
  await requireLink(store, secret);
  const passwordHash = await hashNewPassword(password);
  return store.write(async (tx) => {
    const { accountName } = await requireLink(tx, secret);
    const owner = { name: accountName ?? chosenName, address: visitor.address };
    if (accountName === null) await insertAccount(tx, owner, owner.name, { roles: [ADMIN_ROLE], traits: {} });
    // A reset is how an account is taken back, so whatever was issued under the old password ends.
    await tx.db.credential.deleteMany({ where: { accountName: owner.name } });
    await withdrawLinksBy(tx, owner.name);
    await clearAttempts(tx, owner.name);
    return startSession(tx, await setPassword(tx, owner, passwordHash), visitor);
  });
}

/** Ends the account's other sessions. Its tokens stay. */
export async function changePassword(
  { store, actor }: Context,
  { current, password }: { current: string; password: string },
): Promise<void> {
  const wrong = new ServiceError("invalid", "the current password is wrong");
  const passwordHash = await hashNewPassword(password);
  await countAttempt(store, actor);
  const checkedHash = (await findAccount(store, actor.name))?.passwordHash;
  if (!(await verifyPassword(current, checkedHash))) throw wrong;

  await store.write(async (tx) => {
    if ((await findAccount(tx, actor.name))?.passwordHash !== checkedHash) throw wrong;
    await forgiveAttempt(tx, actor);
    await setPassword(tx, actor, passwordHash);
    await tx.db.credential.deleteMany({
      where: { accountName: actor.name, kind: "session", id: { not: actor.credentialId ?? "" } },
    });
  });
}
