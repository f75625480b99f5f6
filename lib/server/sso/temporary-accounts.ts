/** The accounts that a connector vouches for. They have no password, and end with their last session. */
import { isDeepStrictEqual } from "node:util";
import type { Problem } from "@/lib/oidc/problem";
import { mergeOptions } from "@/lib/rbac/options";
import { quote } from "@/lib/resources/diagnostic";
import { parseDuration } from "@/lib/resources/duration";
import { parseUser } from "@/lib/resources/user";
import { fieldOf } from "@/lib/resources/value";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { LOCAL_CONNECTOR, withdrawLinksBy } from "@/lib/server/auth/accounts";
import { isAdministrator } from "@/lib/server/auth/administrators";
import { ACCESS_CHANGED } from "@/lib/server/auth/credentials";
import { findAccount, holdsOnlyText, loadRoles } from "@/lib/server/auth/principals";
import { isReservedName, type Traits } from "@/lib/server/context";
import { loadOne, newRevision } from "@/lib/server/resources/stored";
import type { Reader, Row, Transaction } from "@/lib/server/store/store";
import { Refusal } from "./protocol/trail";

const MAX_SESSION_MS = 30 * 3_600_000;

export interface Vouched {
  name: string;
  roles: string[];
  traits: Traits;
  connector: string;
  /** The provider's own, lasting name for the person. */
  subject: string;
}

/** A cluster's user that came from single sign-on is this same person, and stands in nobody's way. */
async function isLocalUser(reader: Reader, name: string): Promise<boolean> {
  if ((await findAccount(reader, name))?.connector === LOCAL_CONNECTOR) return true;
  const stored = await loadOne(reader, "user", name);
  return stored !== undefined && !fieldOf(parseUser(stored.value).spec.created_by, "connector");
}

/** Why a provider may not hand out this name. */
export async function objectionToName(reader: Reader, name: string): Promise<Problem | undefined> {
  const cause = `${quote(name)} cannot be a user name`;
  if (isReservedName(name))
    return { cause, fix: "Gatehouse logs its own doing under that name. Change it at the provider." };
  if (name.length > 256 || /[\p{Cc}\p{Cs}\p{Cf}]|^\s|\s$|^\.\.?$/u.test(name))
    return { cause, fix: "A name has at most 256 characters, none invisible and no space around them." };
  if (!(await isLocalUser(reader, name))) return undefined;
  const fix = "Either change email in OIDC identity or remove local user and try again.";
  return { cause: `local user with name ${quote(name)} already exists`, fix };
}

/** Replaces an earlier account of that name from any connector, and never a local one. */
export async function admitAccount(tx: Transaction, vouched: Vouched, ttlMs: number): Promise<Row.Account> {
  const { name, connector, subject, traits } = vouched;
  const objection = await objectionToName(tx, name);
  if (objection) throw new Refusal(objection.cause, objection.fix);
  if (!holdsOnlyText(traits)) {
    throw new Refusal(
      "a trait holds a character that is not text",
      "Correct it at the provider, or drop it with a login rule.",
    );
  }
  const roles = await loadRoles(tx, vouched.roles, "not_found");
  const now = Date.now();
  const limitMs = Math.min(MAX_SESSION_MS, parseDuration(mergeOptions(roles).max_session_ttl) ?? 0);

  // Sessions take their roles from the account, so those of anyone else who had this name must not outlive it.
  const earlier = await findAccount(tx, name);
  const same = earlier?.connector === connector && earlier.subject === subject ? earlier : undefined;
  await tx.db.account.deleteMany({
    where: { OR: [{ expiresAt: { lte: new Date(now) } }, ...(same ? [] : [{ name }])] },
  });
  if (!same) await tx.db.credential.deleteMany({ where: { user: name } });
  await tx.signal(ACCESS_CHANGED);
  const unchanged = same && isDeepStrictEqual(same.roles, vouched.roles);
  if (!unchanged && !isAdministrator({ name, roles, traits })) await withdrawLinksBy(tx, name);

  const expiresAt = new Date(Math.min(now + limitMs, Math.max(now + ttlMs, same?.expiresAt?.getTime() ?? 0)));
  const grants = { roles: vouched.roles, traits, expiresAt, revision: newRevision() };
  if (same) return tx.db.account.update({ where: { name }, data: grants });
  await recordEvents(tx, { name }, [
    { ...EVENTS.userCreated, name, roles: vouched.roles, connector, expires: expiresAt },
  ]);
  return tx.db.account.create({
    data: { name, connector, subject, createdAt: new Date(now), createdBy: `oidc/${connector}`, ...grants },
  });
}
