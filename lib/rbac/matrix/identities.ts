import { principalEntries, type PrincipalList, type RequestedPrincipal } from "@/lib/rbac/principals";
import type { Principals, Section, Subject } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import type { Destination } from "./inventory";

/** Who to be on a resource: one principal, or a database user together with a database name. */
export type Identity = readonly RequestedPrincipal[];

/**
 * The identities worth asking the evaluator about: those that the selecting roles list. Beside a `*`, the denied names
 * come too, as they are its exceptions.
 */
export function candidateIdentities(
  { lists }: Destination,
  user: Subject,
  selecting: readonly Role[],
  held: readonly Role[],
): Identity[] {
  const entries = (roles: readonly Role[], section: Section, list: PrincipalList): string[] =>
    roles.flatMap((role) => principalEntries(role, section, list, user)).filter(Boolean);
  const choices = lists.map((list) => {
    const values = entries(selecting, "allow", list);
    if (list.wildcardIn?.includes("allow") && values.includes("*")) values.push(...entries(held, "deny", list));
    return [...new Set(values)].sort().map((value) => ({ list, value }));
  });
  const [first = [], second] = choices;
  if (!second || lists.some(({ pooled }) => pooled)) return choices.flat().map((principal) => [principal]);
  return first.flatMap((one) => second.map((other) => [one, other]));
}

/** As the fields of an access request. */
export function toPrincipals(identity: Identity): Principals {
  return Object.fromEntries(identity.map(({ list, value }) => [list.name, value]));
}

/** Such as `root`, `admin on orders` or `group viewers`. */
export function describePrincipals(principals: Principals): string {
  const { dbUser, dbName, kubernetesGroup, kubernetesUser } = principals;
  if (dbUser !== undefined && dbName !== undefined) return `${dbUser} on ${dbName}`;
  if (kubernetesGroup !== undefined) return `group ${kubernetesGroup}`;
  return kubernetesUser === undefined ? Object.values(principals).join(", ") : `user ${kubernetesUser}`;
}
