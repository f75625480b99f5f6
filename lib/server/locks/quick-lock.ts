import { setImmediate as nextTurn } from "node:timers/promises";
import type { LockDraft } from "@/lib/locks/draft";
import { isInForce } from "@/lib/locks/expiry";
import { targetsIn } from "@/lib/locks/targets";
import { quote } from "@/lib/resources/diagnostic";
import type { Lock, LockTarget } from "@/lib/resources/lock";
import type { Context } from "@/lib/server/context";
import { unknownTargets } from "./known";
import { createLocks } from "./manage";
import { locksOut } from "./self-lock";

export interface QuickLock {
  lock: Lock;
  /** What may be a slip in it. */
  warnings: string[];
}

async function warningsAbout(context: Context, lock: Lock): Promise<string[]> {
  const targets = targetsIn(lock.spec.target);
  const warnings = (await unknownTargets(context, targets)).map(({ message, meant }) =>
    meant === undefined ? message : `${message}; did you mean ${quote(meant)}?`,
  );
  if (targets.length > 1) {
    const each = targets.map(({ field, value }) => `${field} ${quote(value)}`).join(", and ");
    warnings.push(`each field locks on its own: this stops ${each}, not only where they meet`);
  }
  if (!isInForce(lock)) warnings.push("the lock has already expired, and stops nobody");
  else if (locksOut(context.actor, [lock.spec.target])) warnings.push("you have locked yourself out");
  return warnings;
}

/** One lock, for callers that have no preview. It is in force before anything is looked up for the warnings. */
export async function quickLock(
  context: Context,
  { target, ...rest }: Omit<LockDraft, "targets"> & { target: LockTarget },
): Promise<QuickLock> {
  const [lock] = (await createLocks(context, { targets: [target], ...rest })) as [Lock];
  // SQLite answers without a turn of the event loop, so these lookups would keep the first watchers waiting.
  await nextTurn();
  return { lock, warnings: await warningsAbout(context, lock) };
}
