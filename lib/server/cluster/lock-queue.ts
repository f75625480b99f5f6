import type { Actor } from "@/lib/server/context";
import { enqueueJob } from "@/lib/server/jobs/job";
import type { Change } from "@/lib/server/resources/kind";
import type { Reader, Row, Transaction } from "@/lib/server/store/store";
import { loadLink, PULLER } from "./link";

export const PUSH_JOB = "cluster.push-lock";

/** The job holds only the name. It sends the lock as it is by then, so changes cannot overtake each other. */
export async function queuePush(tx: Transaction, name: string): Promise<void> {
  await tx.db.clusterCopy.updateMany({ where: { kind: "lock", name }, data: { problem: null } });
  await enqueueJob(tx, { type: PUSH_JOB, key: name });
}

export async function queueChangedLocks(tx: Transaction, changes: readonly Change[], actor: Actor): Promise<void> {
  if ((actor.via === "host" && actor.name === PULLER.name) || !(await loadLink(tx))) return;
  for (const { before, after } of changes) await queuePush(tx, (after ?? before).name);
}

/** By the lock's name. */
export async function queuedPushes({ db }: Reader): Promise<Map<string, Row.Job>> {
  return new Map((await db.job.findMany({ where: { type: PUSH_JOB } })).map((job) => [job.key, job]));
}
