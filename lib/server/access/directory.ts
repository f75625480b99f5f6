import { type Directory } from "@/lib/rbac/matrix/directory";
import { INVENTORY_KINDS } from "@/lib/rbac/matrix/inventory";
import { requireMightListAndRead } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { divideLocks, type LockEntry } from "@/lib/server/locks/list";
import { memoized } from "@/lib/server/memoized";
import { listsAll, visibleResources, type Visible } from "@/lib/server/resources/queries";
import { membersOf, placesOf } from "./parsed";

/** Without the roles there is no question that could be answered. */
export function requireMayExplore(actor: Actor): void {
  requireMightListAndRead(actor, "role");
}

const PARTS = ["role", "user", ...INVENTORY_KINDS];

const directoryOf = memoized(
  (roles: Visible, users: Visible, places: Directory["places"], locks: LockEntry[]): Directory => ({
    roles: roles.map(({ value }) => value),
    sources: Object.fromEntries(roles.flatMap(({ name, source }) => (source ? [[name, source]] : []))),
    members: membersOf(users),
    places,
    restricted: [],
    locks: locks.map(({ lock }) => lock),
    hidesLocks: false,
  }),
);

/** Those from whom the same kinds are kept get the same object, so that it is also encoded only once. */
const variantsOf = memoized<[Directory], Map<string, Directory>>(() => new Map());

/** The roles, users, resources and locks that the actor may read. Users and resources are cut down to what access reads. */
export async function loadDirectory(context: Context): Promise<Directory> {
  const { actor } = context;
  requireMayExplore(actor);
  const visible = await visibleResources(context, ["role", "user", "lock", ...INVENTORY_KINDS]);
  const directory = directoryOf(visible.role, visible.user, placesOf(visible), divideLocks(visible.lock).inForce);
  const caveats = { restricted: PARTS.filter((kind) => !listsAll(actor, kind)), hidesLocks: !listsAll(actor, "lock") };
  const [variants, key] = [variantsOf(directory), JSON.stringify(caveats)];
  if (!variants.has(key)) variants.set(key, { ...directory, ...caveats });
  return variants.get(key)!;
}
