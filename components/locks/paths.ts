import { withParams } from "@/components/ui/search-params";
import { targetParam, type Target } from "@/lib/locks/targets";

export const LOCKS_PATH = "/locks";

export function lockPath(name: string): string {
  return withParams(LOCKS_PATH, { open: name });
}

/** The list of all that holds one target. */
export function holdsPath(target: Target): string {
  return withParams(LOCKS_PATH, { on: targetParam(target) });
}

export function newLockPath(targets: readonly Target[] = [], message?: string): string {
  return withParams(`${LOCKS_PATH}/new`, { target: targets.map(targetParam), message });
}
