import type { Role } from "@/lib/resources/role";
import { parseUser } from "@/lib/resources/user";
import type { Holder } from "./matrix";

/** All that access reads of a user. It is plain JSON. */
export interface Member {
  name: string;
  roles: readonly string[];
  traits: Readonly<Record<string, readonly string[]>>;
}

export function readMember(user: unknown): Member {
  const { metadata, spec } = parseUser(user);
  return { name: metadata.name, roles: spec.roles, traits: { ...spec.traits } };
}

export function rolesByName(roles: readonly Role[]): Map<string, Role> {
  return new Map(roles.map((role) => [role.metadata.name, role]));
}

/** A role that is not among `roles` is left out; `missingRoles` names those. */
export function holderOf({ name, traits, roles: held }: Member, roles: ReadonlyMap<string, Role>): Holder {
  return { user: { name, traits }, roles: held.flatMap((role) => roles.get(role) ?? []) };
}

export function missingRoles(member: Member, roles: ReadonlyMap<string, Role>): string[] {
  return member.roles.filter((role) => !roles.has(role));
}
