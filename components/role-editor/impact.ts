/** Who gains and loses what, put together for reading: users for whom the same changes are listed once. */
import type { Directory } from "@/lib/rbac/matrix/directory";
import { describePrincipals } from "@/lib/rbac/matrix/identities";
import { roleImpact, type AccessChange } from "@/lib/rbac/matrix/impact";
import type { InventoryKind } from "@/lib/rbac/matrix/inventory";
import { AccessMatrix } from "@/lib/rbac/matrix/matrix";
import type { Role } from "@/lib/resources/role";

export interface ImpactLine {
  gained: boolean;
  kind: InventoryKind;
  /** Positions in the directory's places. */
  resources: number[];
  /** Empty where the resources only appear or disappear, or need no principal. */
  principals: string[];
}

export interface Impact {
  holders: number;
  /** The largest group first. */
  groups: { users: string[]; lines: ImpactLine[] }[];
}

function linesOf(changes: AccessChange[]): ImpactLine[] {
  const lines = new Map<string, ImpactLine>();
  for (const direction of ["gained", "lost"] as const) {
    for (const { kind, resources, selection, [direction]: identities } of changes) {
      if (identities.length === 0 && selection !== direction) continue;
      const line = { gained: direction === "gained", kind, principals: identities.map(describePrincipals) };
      const id = JSON.stringify(line);
      lines.set(id, { ...line, resources: (lines.get(id)?.resources ?? []).concat(resources) });
    }
  }
  return [...lines.values()].map((line) => ({ ...line, resources: line.resources.sort((a, b) => a - b) }));
}

export function impactOf(
  { members, places }: Pick<Directory, "members" | "places">,
  roles: ReadonlyMap<string, Role>,
  draft: Role,
): Impact {
  const { name } = draft.metadata;
  const groups = new Map<string, Impact["groups"][number]>();
  for (const { user, changes } of roleImpact(new AccessMatrix(places), members, roles, name, draft)) {
    const lines = linesOf(changes);
    const id = JSON.stringify(lines);
    if (!groups.has(id)) groups.set(id, { users: [], lines });
    groups.get(id)!.users.push(user);
  }
  return {
    holders: members.filter((member) => member.roles.includes(name)).length,
    groups: [...groups.values()].sort((a, b) => b.users.length - a.users.length),
  };
}
