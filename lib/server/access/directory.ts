import { isInForce } from "@/lib/locks/expiry";
import { toPlace, type Directory, type Place } from "@/lib/rbac/matrix/directory";
import { INVENTORY_KINDS } from "@/lib/rbac/matrix/inventory";
import { readMember } from "@/lib/rbac/matrix/members";
import { parseLock } from "@/lib/resources/lock";
import { alwaysAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { readVerbOf } from "@/lib/server/resources/access";
import { listableKinds, listResources } from "@/lib/server/resources/queries";
import type { StoredResource } from "@/lib/server/resources/stored";

/** Without the roles there is no question that could be answered. */
export function requireMayExplore(actor: Actor): void {
  for (const verb of ["list", "read"]) requireMightBeAllowed(actor, verb, "role");
}

/** The roles, users, resources and locks that the actor may read. Users and resources are cut down to what access reads. */
export async function loadDirectory(context: Context): Promise<Directory> {
  const { actor } = context;
  requireMayExplore(actor);
  const listable = listableKinds(actor);
  const list = async (kind: string): Promise<StoredResource[]> =>
    listable.includes(kind) ? (await listResources(context, kind)).items : [];

  const roles = await list("role");
  const sources = Object.fromEntries(roles.flatMap(({ name, source }) => (source ? [[name, source]] : [])));
  const members = (await list("user")).map(({ value }) => readMember(value));
  const places: Place[][] = [];
  for (const kind of INVENTORY_KINDS)
    places.push((await list(kind)).map(({ name, value }) => toPlace(kind, name, value)));
  const isRestricted = (kind: string): boolean =>
    !alwaysAllowed(actor, "list", kind) || !alwaysAllowed(actor, readVerbOf(kind), kind);
  return {
    roles: roles.map(({ value }) => value),
    sources,
    members,
    places: places.flat(),
    restricted: ["role", "user", ...INVENTORY_KINDS].filter(isRestricted),
    locks: (await list("lock")).map(({ value }) => parseLock(value)).filter((lock) => isInForce(lock)),
    hidesLocks: isRestricted("lock"),
  };
}
