import type { Principals } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import { oncePerClass } from "./bit-set";
import { candidateIdentities, toPrincipals } from "./identities";
import type { InventoryKind } from "./inventory";
import type { AccessMatrix, Holder, Standing } from "./matrix";
import { holderOf, type Member } from "./members";

/** The same change, for one user, on some resources of one kind. */
export interface AccessChange {
  kind: InventoryKind;
  /** Positions in the matrix, ascending. */
  resources: number[];
  /** Set when the resources themselves appear or disappear for the user. */
  selection?: "gained" | "lost";
  gained: Principals[];
  lost: Principals[];
}

export interface UserImpact {
  user: string;
  changes: AccessChange[];
}

function changesBetween(matrix: AccessMatrix, before: Holder, after: Holder): AccessChange[] {
  const [was, is] = [matrix.survey(before), matrix.survey(after)];
  const changes = new Map<string, AccessChange>();

  const changeAt = oncePerClass(matrix.destinations.length, new Set([...was.sets, ...is.sets]), (position) => {
    const destination = matrix.destinations[position]!;
    const [old, now] = [was.standingAt(position), is.standingAt(position)];
    const selecting = [...new Set([...old.selecting, ...now.selecting])];
    if (selecting.length === 0) return "unchanged";
    const identities = candidateIdentities(destination, before.user, selecting, [...before.roles, ...after.roles]);
    const onlyIn = (one: Standing, other: Standing): Principals[] =>
      identities.filter((identity) => one.allows(identity) && !other.allows(identity)).map(toPrincipals);
    const selected = now.allows([]);
    const selection = selected === old.allows([]) ? undefined : selected ? "gained" : "lost";
    const change = { kind: destination.kind, selection, gained: onlyIn(now, old), lost: onlyIn(old, now) } as const;
    if (!selection && change.gained.length + change.lost.length === 0) return "unchanged";

    const id = JSON.stringify(change);
    if (!changes.has(id)) changes.set(id, { ...change, resources: [] });
    return changes.get(id)!;
  });

  for (let position = 0; position < matrix.destinations.length; position++) {
    const change = changeAt(position);
    if (change !== "unchanged") change.resources.push(position);
  }
  return [...changes.values()];
}

/**
 * Who gains or loses what when the role called `name` becomes `draft`, or is taken away, with their other roles
 * considered. It yields one user at a time and leaves out those for whom nothing changes.
 */
export function* roleImpact(
  matrix: AccessMatrix,
  members: readonly Member[],
  roles: ReadonlyMap<string, Role>,
  name: string,
  draft: Role | undefined,
): Generator<UserImpact> {
  const changed = new Map(roles);
  if (draft) changed.set(name, draft);
  else changed.delete(name);
  for (const member of members) {
    if (!member.roles.includes(name)) continue;
    const changes = changesBetween(matrix, holderOf(member, roles), holderOf(member, changed));
    if (changes.length > 0) yield { user: member.name, changes };
  }
}
