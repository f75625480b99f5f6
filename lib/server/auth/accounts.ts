import { quote } from "@/lib/resources/diagnostic";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Actor, Context, Traits } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { newRevision } from "@/lib/server/resources/stored";
import type { Reader, Row, Transaction } from "@/lib/server/store/store";
import { isAdministrator, keepingAnAdministrator, requireMayConfer } from "./administrators";
import { ACCESS_CHANGED } from "./credentials";
import { issueLink, type IssuedLink } from "./links";
import { can, requireMightBeAllowed, requireMightListAndRead, requirePermission } from "./permissions";
import {
  findAccount,
  grantsOf,
  grantsOfUserResource,
  holdsOnlyText,
  liveAccounts,
  loadRoles,
  type Grants,
} from "./principals";
import { accountSubject } from "./user-access";

export const LOCAL_CONNECTOR = "local";

export interface Account extends Grants, Omit<Row.Account, "passwordHash" | "roles" | "traits"> {
  /** Whether a local account's first password is still to be set. */
  invited: boolean;
}

function toAccount(row: Row.Account): Account {
  const { passwordHash, ...shown } = row;
  return { ...shown, ...grantsOf(row), invited: row.connector === LOCAL_CONNECTOR && passwordHash === null };
}

async function requireAccount(reader: Reader, name: string): Promise<Row.Account> {
  const account = await findAccount(reader, name);
  if (!account) throw new ServiceError("not_found", `account ${quote(name)} is not found`);
  return account;
}

export function requireMayManage(actor: Actor, verb: string, name: string, grants: Grants): void {
  requirePermission(actor, verb, "user", accountSubject(name, grants));
  requireMayConfer(actor, grants);
}

async function checkedGrants(reader: Reader, { roles, traits }: Grants): Promise<{ roles: string[]; traits: Traits }> {
  await loadRoles(reader, roles, "invalid");
  if (!holdsOnlyText(traits)) {
    throw new ServiceError("invalid", "a trait holds a character that is not text");
  }
  return { roles: [...new Set(roles)], traits: { ...traits } };
}

/** A new local account, with no password yet. It checks no permission. */
export async function insertAccount(
  tx: Transaction,
  creator: Pick<Actor, "name" | "address">,
  name: string,
  grants: Grants,
): Promise<Row.Account> {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}._@+-]{0,127}$/u.test(name)) {
    throw new ServiceError(
      "invalid",
      "a name is up to 128 letters, digits and . _ @ + -, and starts with a letter or digit",
    );
  }
  if (await findAccount(tx, name)) throw new ServiceError("already_exists", `account ${quote(name)} already exists`);
  // An expired account may linger, and so may tokens of a `user` resource. One name must mean one person.
  await tx.db.account.deleteMany({ where: { name } });
  await tx.db.credential.deleteMany({ where: { user: name } });

  const { roles, traits } = await checkedGrants(tx, grants);
  const origin = { connector: LOCAL_CONNECTOR, createdAt: new Date(), createdBy: creator.name };
  await recordEvents(tx, creator, [{ ...EVENTS.userCreated, name, roles, connector: LOCAL_CONNECTOR }]);
  return tx.db.account.create({ data: { name, revision: newRevision(), roles, traits, ...origin } });
}

export async function listAccounts({ store, actor }: Context): Promise<Account[]> {
  requireMightListAndRead(actor, "user");
  return (await liveAccounts(store))
    .map(toAccount)
    .filter((each) => ["list", "read"].every((verb) => can(actor, verb, "user", accountSubject(each.name, each))))
    .sort((first, second) => first.name.localeCompare(second.name, "en"));
}

/** Everyone may see their own. */
export async function getAccount({ store, actor }: Context, name: string): Promise<Account> {
  const own = name === actor.name;
  if (!own) requireMightBeAllowed(actor, "read", "user");
  const account = toAccount(await requireAccount(store, name));
  if (!own) requirePermission(actor, "read", "user", accountSubject(name, account));
  return account;
}

export async function inviteAccount({ store, actor }: Context, name: string, grants: Grants): Promise<IssuedLink> {
  requireMayManage(actor, "create", name, grants);
  return store.write(async (tx) => {
    // The name may be a cluster's user's, whose tokens would end and whose recordings the account could play.
    const namesake = await grantsOfUserResource(tx, name);
    if (namesake) requireMayConfer(actor, namesake);
    return issueLink(tx, actor, await insertAccount(tx, actor, name, grants));
  });
}

/** Takes effect on the account's open sessions and tokens at once. What `grants` leaves out stays as it is. */
export async function updateAccount(
  { store, actor }: Context,
  name: string,
  grants: Partial<Grants>,
  { revision }: { revision?: string } = {},
): Promise<void> {
  requireMightBeAllowed(actor, "update", "user");
  await store.write(async (tx) => {
    const account = await requireAccount(tx, name);
    const before = grantsOf(account);
    const after = { roles: grants.roles ?? before.roles, traits: grants.traits ?? before.traits };
    for (const side of [before, after]) requireMayManage(actor, "update", name, side);
    if (revision !== undefined && revision !== account.revision) {
      throw new ServiceError("stale_revision", `account ${quote(name)} was changed in the meantime; reload to see how`);
    }
    const data = { ...(await checkedGrants(tx, after)), revision: newRevision() };
    await keepingAnAdministrator(tx, () => tx.db.account.update({ where: { name }, data }));
    await tx.signal(ACCESS_CHANGED);
    const roles = await loadRoles(tx, data.roles, "invalid");
    if (!isAdministrator({ name, roles, traits: data.traits })) await withdrawLinksBy(tx, name);
    await recordEvents(tx, actor, [{ ...EVENTS.userUpdated, name, roles: data.roles, connector: account.connector }]);
  });
}

/** Someone who has lost their rights must not keep a way into the accounts that they once managed. */
export async function withdrawLinksBy({ db }: Transaction, name: string): Promise<void> {
  await db.accountLink.deleteMany({ where: { createdBy: name } });
}

export async function deleteAccount({ store, actor }: Context, name: string): Promise<void> {
  requireMightBeAllowed(actor, "delete", "user");
  await store.write(async (tx) => {
    requireMayManage(actor, "delete", name, grantsOf(await requireAccount(tx, name)));
    await keepingAnAdministrator(tx, () => tx.db.account.delete({ where: { name } }));
    await tx.signal(ACCESS_CHANGED);
    await withdrawLinksBy(tx, name);
    await recordEvents(tx, actor, [{ ...EVENTS.userDeleted, name }]);
  });
}

/** A new invitation or reset link. The old password works until the link is used. */
export async function resetAccount({ store, actor }: Context, name: string): Promise<IssuedLink> {
  requireMightBeAllowed(actor, "update", "user");
  return store.write(async (tx) => {
    const account = await requireAccount(tx, name);
    requireMayManage(actor, "update", name, grantsOf(account));
    if (account.connector !== LOCAL_CONNECTOR) {
      throw new ServiceError(
        "refused",
        `${quote(name)} signs in through ${quote(account.connector)}, and has no password`,
      );
    }
    return issueLink(tx, actor, account);
  });
}
