import { rolesOf, type LockSubject } from "@/lib/locks/match";
import { inForceMessage } from "@/lib/locks/message";
import { modeFor } from "@/lib/locks/mode";
import type { LockingMode } from "@/lib/resources/auth-preference";
import type { Lock } from "@/lib/resources/lock";
import { alwaysAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { findAccount, grantsOf, grantsOfUserResource } from "@/lib/server/auth/principals";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { Reader } from "@/lib/server/store/store";
import { lockFeed } from "./feed";
import { locksOn } from "./in-force";

export interface LockCheck {
  locked: boolean;
  /** For the first of `locks`. */
  message?: string;
  /** All that are in force on the subject, the longest first. */
  locks: Lock[];
  /** What a service should do with this subject when it loses sight of the locks. */
  mode: LockingMode;
}

/** An answer from some of the locks would let in someone whom another lock stops. */
export function requireAllLocks(actor: Actor): void {
  for (const verb of ["list", "read"]) {
    requireMightBeAllowed(actor, verb, "lock");
    if (alwaysAllowed(actor, verb, "lock")) continue;
    const cause = "this takes every lock, and a where clause hides some";
    throw new ServiceError("forbidden", `access denied to perform action "${verb}" on "lock": ${cause}`);
  }
}

/** The roles of the account and of the `user` resource of this name. It checks no permission. */
export async function knownRolesOf(reader: Reader, user: string): Promise<string[]> {
  const account = await findAccount(reader, user);
  const grants = [account && grantsOf(account), await grantsOfUserResource(reader, user)];
  return [...new Set(grants.flatMap((each) => each?.roles ?? []))];
}

/** A subject that names a user and says nothing of roles has the roles that Gatehouse knows the user to hold. */
export async function withKnownRoles(reader: Reader, subject: LockSubject): Promise<LockSubject> {
  if (subject.role !== undefined || subject.roles !== undefined) return subject;
  const roles = [];
  for (const user of [subject.user ?? []].flat()) roles.push(...(await knownRolesOf(reader, user)));
  return { ...subject, roles };
}

export async function checkLocks({ store, actor }: Context, given: LockSubject): Promise<LockCheck> {
  requireAllLocks(actor);
  const subject = await withKnownRoles(store, given);
  const locks = await locksOn(store, subject);
  const feed = lockFeed(store);
  await feed.catchUp();
  const mode = modeFor(rolesOf(subject), feed.view.modes());
  return { locked: locks.length > 0, message: locks[0] && inForceMessage(locks[0]), locks, mode };
}
