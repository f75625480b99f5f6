import type { LockingMode } from "@/lib/resources/auth-preference";

export const DEFAULT_MODE: LockingMode = "best_effort";

/** All that decides a connection's mode. */
export interface LockingModes {
  cluster: LockingMode;
  /** By name, the roles that set the `lock` option. */
  roles: Record<string, LockingMode>;
}

/** As Teleport's `RoleSet.LockingMode`, and unlike its guide: a role's `best_effort` beats the cluster's `strict`. */
export function modeFor(roles: readonly string[], modes: LockingModes): LockingMode {
  const set = roles.filter((role) => Object.hasOwn(modes.roles, role)).map((role) => modes.roles[role]);
  if (set.length === 0) return modes.cluster;
  return set.includes("strict") ? "strict" : "best_effort";
}
