import { parseRole } from "@/lib/resources/role";
import type { Place } from "./directory";
import { AccessMatrix, describeGrants } from "./matrix";
import { holderOf, rolesByName, type Member } from "./members";

/** What one person can connect to, of one kind. */
export interface Reached {
  kind: string;
  total: number;
  /** `as` is who they can be there, such as `root, ubuntu`. */
  resources: { name: string; title: string; as: string }[];
}

/** `roles` are as `tctl get` prints them. */
export function reachOf(member: Member, roles: readonly object[], places: readonly Place[]): Reached[] {
  const accessAt = new AccessMatrix(places).row(holderOf(member, rolesByName(roles.map(parseRole))));
  const kinds = new Map<string, Reached>();
  places.forEach(({ kind, title, metadata }, position) => {
    const reached = kinds.get(kind) ?? { kind, total: 0, resources: [] };
    const access = accessAt(position);
    kinds.set(kind, reached);
    reached.total += 1;
    if (access.status === "allowed") reached.resources.push({ name: metadata.name, title, as: describeGrants(access) });
  });
  return [...kinds.values()];
}
