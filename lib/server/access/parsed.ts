/** Resources in the shapes that the evaluator takes. Each is parsed once, and each list made once, until it changes. */
import { toPlace, type Place } from "@/lib/rbac/matrix/directory";
import { INVENTORY_KINDS, type InventoryKind } from "@/lib/rbac/matrix/inventory";
import { readMember, rolesByName } from "@/lib/rbac/matrix/members";
import { parseRole } from "@/lib/resources/role";
import { memoized } from "@/lib/server/memoized";
import type { Visible } from "@/lib/server/resources/queries";
import type { StoredResource } from "@/lib/server/resources/stored";

export const roleOf = memoized(({ value }: StoredResource) => parseRole(value));
const memberOf = memoized(({ value }: StoredResource) => readMember(value));
const placeOf = memoized(({ kind, name, value }: StoredResource) => toPlace(kind as InventoryKind, name, value));

export const rolesOf = memoized((roles: Visible) => rolesByName(roles.map((role) => roleOf(role))));
export const membersOf = memoized((users: Visible) => users.map((user) => memberOf(user)));
const placesIn = memoized((...kinds: Visible[]) => kinds.flat().map((resource) => placeOf(resource)));

/** By kind, then by title. */
export function placesOf(inventory: Record<InventoryKind, Visible>): Place[] {
  return placesIn(...INVENTORY_KINDS.map((kind) => inventory[kind]));
}
