import { slicesOf } from "@/lib/common/lists";
import { endOf, instantOf } from "@/lib/locks/expiry";
import { keysOf } from "@/lib/locks/match";
import { parseLock } from "@/lib/resources/lock";
import { EVENTS } from "@/lib/server/audit/event-types";
import { requirePermission } from "@/lib/server/auth/permissions";
import { queueChangedLocks } from "@/lib/server/cluster/lock-queue";
import type { Change, KindHandler } from "@/lib/server/resources/kind";
import { insertRows } from "@/lib/server/store/bulk";
import type { Row, Transaction } from "@/lib/server/store/store";

/** Teleport has only an upsert for locks, so any write takes both. */
export const WRITE_VERBS = ["create", "update"];

const NAMES_PER_QUERY = 900;

function targetRows(value: unknown): Row.LockTarget[] {
  const lock = parseLock(value);
  const endsAt = Math.min(endOf(lock), Number.MAX_SAFE_INTEGER);
  const deleteAt = instantOf(lock.metadata.expires) ?? null;
  return keysOf(lock.spec.target).map((key) => ({ lock: lock.metadata.name, key, endsAt, deleteAt }));
}

/** Keeps the table that checks look into in step with the locks, in the transaction that changes them. */
export async function indexLocks(tx: Transaction, changes: readonly Change[]): Promise<void> {
  const replaced = changes.flatMap(({ before }) => before?.name ?? []);
  for (const some of slicesOf(replaced, NAMES_PER_QUERY)) {
    await tx.db.lockTarget.deleteMany({ where: { lock: { in: some } } });
  }
  const rows = changes.flatMap(({ after }) => (after ? targetRows(after.value) : []));
  await insertRows(tx, "LockTarget", rows);
}

export const LOCK_KIND: KindHandler = {
  kind: "lock",
  aliases: ["locks"],
  events: { created: EVENTS.lockCreated, updated: EVENTS.lockCreated, deleted: EVENTS.lockDeleted },

  eventFields(value, actor) {
    const { target, expires } = parseLock(value).spec;
    return { updated_by: actor.name, target, lock: { target }, ...(expires && { expires }) };
  },

  async check(_reader, actor, changes) {
    for (const { after } of changes) {
      if (!after) continue;
      for (const verb of WRITE_VERBS) requirePermission(actor, verb, "lock", { resource: after.value });
    }
  },

  async applied(tx, changes, actor) {
    await indexLocks(tx, changes);
    await queueChangedLocks(tx, changes, actor);
  },
};
