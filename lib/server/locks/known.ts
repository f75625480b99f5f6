/** The names that a lock could target, as far as the actor may see them. */
import { keyOf } from "@/lib/locks/match";
import { TARGET_KINDS, type Target } from "@/lib/locks/targets";
import { holderOf, type Member } from "@/lib/rbac/matrix/members";
import { expandList } from "@/lib/rbac/principals";
import { quote } from "@/lib/resources/diagnostic";
import type { TargetField } from "@/lib/resources/lock";
import type { Role } from "@/lib/resources/role";
import { nearestName } from "@/lib/resources/spelling";
import { membersOf, rolesOf } from "@/lib/server/access/parsed";
import { listAccounts } from "@/lib/server/auth/accounts";
import type { Context } from "@/lib/server/context";
import { memoized } from "@/lib/server/memoized";
import { listableKinds, visibleResources, type Visible } from "@/lib/server/resources/queries";
import type { StoredResource } from "@/lib/server/resources/stored";
import { loggedIds } from "./from-log";
import { requireMightLock } from "./manage";

export interface KnownValue {
  value: string;
  /** What people know it by, such as a server's hostname. */
  detail?: string;
}

export async function visible(context: Context, kind: string): Promise<StoredResource[]> {
  return (await visibleResources(context, [kind]))[kind] as StoredResource[];
}

/** A lock goes by name, so it takes in the console's accounts and the cluster's users alike. */
export async function visiblePeople(context: Context): Promise<{ accounts: Member[]; users: Member[] }> {
  const accounts = listableKinds(context.actor).includes("user") ? await listAccounts(context) : [];
  return { accounts, users: membersOf(await visible(context, "user")) };
}

export async function visibleRoles(context: Context): Promise<Map<string, Role>> {
  return rolesOf(await visible(context, "role"));
}

export function loginsOf(member: Member, roles: ReadonlyMap<string, Role>): string[] {
  const { user, roles: held } = holderOf(member, roles);
  return held.flatMap((role) => expandList(role.spec.allow.logins, user));
}

const distinct = (values: KnownValue[]): KnownValue[] => [
  ...new Map(values.map((each) => [each.value, each])).values(),
];

const namesOf = memoized((resources: Visible): KnownValue[] =>
  resources.map(({ name, title }) => ({ value: name, ...(title !== name && { detail: title }) })),
);

const allLogins = memoized((roles: Map<string, Role>, users: Visible): KnownValue[] => {
  const anyone = { name: "", roles: [...roles.keys()], traits: {} };
  return [...new Set([anyone, ...membersOf(users)].flatMap((each) => loginsOf(each, roles)))].map((value) => ({
    value,
  }));
});

export async function knownValues(context: Context, field: TargetField): Promise<KnownValue[]> {
  requireMightLock(context.actor);
  switch (field) {
    case "user": {
      const { accounts, users } = await visiblePeople(context);
      return distinct([...accounts, ...users].map(({ name, roles }) => ({ value: name, detail: roles.join(", ") })));
    }
    case "login":
      return allLogins(await visibleRoles(context), await visible(context, "user"));
    case "role":
    case "windows_desktop":
      return namesOf(await visible(context, field));
    case "node":
    case "server_id":
      return namesOf(await visible(context, "node"));
    default:
      return distinct((await loggedIds(context, field)).map(({ value, user }) => ({ value, detail: user })));
  }
}

/** The value that was most likely meant: a server's id for its hostname, or a name that is spelt much like it. */
function likelyMeant({ field, value }: Target, known: readonly KnownValue[]): string | undefined {
  const isHost = field === "server_id" || field === "node";
  const host = isHost ? known.find(({ detail }) => detail === value || detail?.startsWith(`${value}.`)) : undefined;
  return (
    host?.value ??
    nearestName(
      value,
      known.map((each) => each.value),
    )
  );
}

export interface UnknownTarget extends Target {
  message: string;
  meant?: string;
}

/** The targets that match nothing known. Such a lock is allowed, but is often a slip that stops nobody. */
export async function unknownTargets(context: Context, targets: readonly Target[]): Promise<UnknownTarget[]> {
  const unknown: UnknownTarget[] = [];
  for (const field of new Set(targets.map((target) => target.field))) {
    const known = await knownValues(context, field);
    const keys = new Set(known.map(({ value }) => keyOf(field, value)));
    for (const target of targets.filter((each) => each.field === field && !keys.has(keyOf(field, each.value)))) {
      const literal = target.value.includes("*") ? "; a * is no wildcard here" : "";
      const message = `no ${TARGET_KINDS[field].noun} ${quote(target.value)} is known to Gatehouse${literal}`;
      unknown.push({ ...target, message, meant: likelyMeant(target, known) });
    }
  }
  return unknown;
}
