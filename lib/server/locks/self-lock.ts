/** The pages let people lock themselves out only once they have typed their own name. The API and the command do not ask. */
import { isInForce } from "@/lib/locks/expiry";
import { keysOf } from "@/lib/locks/match";
import { parseLock, type LockTarget } from "@/lib/resources/lock";
import type { Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { lockSubjectOf } from "./in-force";

export function locksOut(actor: Actor, targets: readonly LockTarget[]): boolean {
  const own = new Set(actor.via === "host" ? [] : keysOf(lockSubjectOf(actor)));
  return targets.flatMap(keysOf).some((key) => own.has(key));
}

/** Whether one of these valid resources is a lock that would be in force on the actor. */
export function holdsSelfLock(actor: Actor, resources: readonly { kind: string; value: unknown }[]): boolean {
  const locks = resources.filter(({ kind }) => kind === "lock").map(({ value }) => parseLock(value));
  return locks.some((lock) => isInForce(lock) && locksOut(actor, [lock.spec.target]));
}

export function requireOwnName(actor: Actor, confirmation: string | undefined): void {
  if (confirmation === actor.name) return;
  throw new ServiceError("refused", "this would lock you out too; type your name to confirm it");
}
