import { LONGEST_TIMER_MS } from "@/lib/common/time";
import { enqueueJob, failOnRefusal, type JobType } from "@/lib/server/jobs/job";
import { runJobNow } from "@/lib/server/jobs/runner";
import { logFault } from "@/lib/server/log";
import type { Store, Transaction } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";
import { trackerExpiry, uploadTiming, type UploadTiming } from "./timing";

const LIGHT_EVENTS = 2000;
const LIGHT_BYTES = 2 ** 20;

export const COMPLETE_JOB: JobType = {
  name: "recording.complete",
  concurrency: 2,
  timeoutMs: 60 * 60_000,
  maxAttempts: 3,
  async run(store, { key: sid }) {
    const small = { sid, lastIndex: { lt: LIGHT_EVENTS }, outputBytes: { lt: LIGHT_BYTES } };
    const light = (await store.db.upload.count({ where: small })) > 0;
    await offThread(store, "assembleUpload", { sid }, { light }).catch(failOnRefusal);
  },
};

export async function closeUpload(store: Store, tx: Transaction, sid: string): Promise<void> {
  const data = { closed: true, expiresAt: trackerExpiry(store) };
  const { count } = await tx.db.upload.updateMany({ where: { sid, closed: false }, data });
  if (count > 0) await enqueueJob(tx, { type: COMPLETE_JOB.name, key: sid });
}

export function completeNow(store: Store, sid: string): Promise<void> {
  return runJobNow(store, COMPLETE_JOB, sid);
}

/** Closes the uploads whose tracker has lapsed. One whose completion was given up lapses again, and gets another try. */
export async function closeAbandoned(store: Store): Promise<void> {
  const lapsed = { where: { expiresAt: { lte: new Date() } }, select: { sid: true } };
  if (!(await store.db.upload.findFirst(lapsed))) return;
  await store.write(async (tx) => {
    for (const { sid } of await tx.db.upload.findMany(lapsed)) {
      await tx.db.upload.update({ where: { sid }, data: { closed: true, expiresAt: trackerExpiry(store) } });
      await enqueueJob(tx, { type: COMPLETE_JOB.name, key: sid });
    }
  });
}

/** Returns the way to stop. The first look comes after one interval, so that recorders can get back in touch first. */
export function startCompleter(store: Store, given: Partial<UploadTiming>): () => void {
  const timing = uploadTiming(store);
  timing.intervalMs = given.intervalMs ?? timing.intervalMs;
  timing.trackerTtlMs = given.trackerTtlMs ?? timing.trackerTtlMs;
  const timer = setInterval(() => closeAbandoned(store).catch(logFault), Math.min(timing.intervalMs, LONGEST_TIMER_MS));
  return () => clearInterval(timer);
}
