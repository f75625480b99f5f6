import { DEFAULT_MODE, type LockingModes } from "@/lib/locks/mode";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { loadAuthPreference } from "@/lib/server/resources/auth-preference";
import { visibleRoles } from "./known";

/** The cluster's mode, and those of the roles that the actor may read. */
export async function readLockingModes(context: Context): Promise<LockingModes> {
  const preference = await loadAuthPreference(context.store);
  requirePermission(context.actor, "read", "cluster_auth_preference", { resource: preference });
  const roles = [...(await visibleRoles(context))].flatMap(([name, { spec }]) =>
    spec.options.lock ? [[name, spec.options.lock] as const] : [],
  );
  return { cluster: preference.spec.locking_mode ?? DEFAULT_MODE, roles: Object.fromEntries(roles) };
}
