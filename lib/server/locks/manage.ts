/** Making locks and changing when they end. Each goes through the one write path. */
import { randomUUID } from "node:crypto";
import { resolveExpiry, type Expiry, type LockDraft } from "@/lib/locks/draft";
import { endOf, instantOf, isInForce } from "@/lib/locks/expiry";
import { targetsIn } from "@/lib/locks/targets";
import { checkResource } from "@/lib/resources/check";
import { isError } from "@/lib/resources/diagnostic";
import { editValue, type Edit } from "@/lib/resources/edits";
import { parseLock, type Lock, type LockTarget } from "@/lib/resources/lock";
import { mightBeAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { importResources } from "@/lib/server/resources/import";
import { getResource } from "@/lib/server/resources/queries";
import { saveResource } from "@/lib/server/resources/save";
import type { StoredResource } from "@/lib/server/resources/stored";
import { WRITE_VERBS } from "./lock-kind";
import { locksOut, requireOwnName } from "./self-lock";

export { locksOut };

export function mightLock(actor: Actor): boolean {
  return WRITE_VERBS.every((verb) => mightBeAllowed(actor, verb, "lock"));
}

export function requireMightLock(actor: Actor): void {
  for (const verb of WRITE_VERBS) requireMightBeAllowed(actor, verb, "lock");
}

function expiresOf(expiry: Expiry, fromMs: number): string | undefined {
  const { expires, problem } = resolveExpiry(expiry, fromMs);
  if (problem) throw new ServiceError("invalid", problem);
  return expires;
}

/** Without empty fields, and with a host named as new clusters name it. */
function modernTarget({ node, ...target }: LockTarget): LockTarget {
  if (node && target.server_id && node !== target.server_id) {
    throw new ServiceError("invalid", "node is the old name of server_id, and one lock holds only one host");
  }
  const set = targetsIn({ ...target, server_id: target.server_id || node });
  if (set.length === 0) throw new ServiceError("invalid", "at least one target field must be set");
  return Object.fromEntries(set.map(({ field, value }) => [field, value]));
}

/** All of the locks, or none. As in Teleport, nothing keeps the actor from locking themselves. */
export async function createLocks(context: Context, { targets, message, ...expiry }: LockDraft): Promise<Lock[]> {
  requireMightLock(context.actor);
  if (targets.length === 0) throw new ServiceError("invalid", "choose at least one thing to lock");
  const now = new Date();
  const expires = expiresOf(expiry, now.getTime());
  const origin = { created_at: now.toISOString(), created_by: context.actor.name };
  const locks = targets.map((target): Lock => ({
    kind: "lock",
    version: "v2",
    metadata: { name: randomUUID() },
    spec: { target: modernTarget(target), ...(message && { message }), ...(expires && { expires }), ...origin },
  }));
  const problem = locks.flatMap(checkResource).find(isError);
  if (problem) throw new ServiceError("invalid", problem.message);
  const documents = locks.map((lock) => ({ kind: "lock", name: lock.metadata.name, value: { ...lock } }));
  await importResources(context, documents, { overwrite: false });
  return locks;
}

/** A time that has passed is most likely a slip here, and would make a lock that does nothing. */
function requireFuture(expires: string | undefined): void {
  if ((instantOf(expires) ?? Infinity) > Date.now()) return;
  throw new ServiceError("invalid", "that time has passed, so the lock would stop nobody");
}

/** For the page, where locking oneself takes one's own name as `confirmation`. */
export async function createConfirmedLocks(
  context: Context,
  { confirmation, ...draft }: LockDraft & { confirmation?: string },
): Promise<Lock[]> {
  const { actor } = context;
  requireMightLock(actor);
  requireFuture(expiresOf(draft, Date.now()));
  if (locksOut(actor, draft.targets)) requireOwnName(actor, confirmation);
  return createLocks(context, draft);
}

interface LockVersion {
  name: string;
  revision: string;
}

async function change(
  context: Context,
  { name, value }: StoredResource,
  edits: Edit[],
  revision: string,
): Promise<void> {
  await saveResource(context, { kind: "lock", name, value: editValue(value, edits) }, { revision });
}

/** A TTL counts from the lock's present end, or from now if it has none or is over. */
export async function extendLock(context: Context, { name, revision, ...expiry }: LockVersion & Expiry): Promise<void> {
  requireMightLock(context.actor);
  const stored = await getResource(context, "lock", name);
  const lock = parseLock(stored.value);
  if (locksOut(context.actor, [lock.spec.target])) {
    throw new ServiceError("refused", "this would lock you out; make a new lock, which asks you to confirm that");
  }
  const end = endOf(lock);
  const expires = expiresOf(expiry, isInForce(lock) && end < Infinity ? end : Date.now());
  requireFuture(expires);

  const path = ["spec", "expires"];
  const edits: Edit[] = [expires ? { op: "set", path, value: expires } : { op: "remove", path }];
  // The record must not be deleted from under the lock.
  if ((instantOf(lock.metadata.expires) ?? Infinity) < (instantOf(expires) ?? Infinity)) {
    edits.push({ op: "remove", path: ["metadata", "expires"] });
  }
  await change(context, stored, edits, revision);
}

/** Ends the lock and keeps it in the list. */
export async function expireLock(context: Context, { name, revision }: LockVersion): Promise<void> {
  requireMightLock(context.actor);
  const stored = await getResource(context, "lock", name);
  if (!isInForce(parseLock(stored.value))) return;
  await change(context, stored, [{ op: "set", path: ["spec", "expires"], value: new Date().toISOString() }], revision);
}
