import { enqueueJob, type JobType } from "@/lib/server/jobs/job";
import { log } from "@/lib/server/log";
import { unattended } from "@/lib/server/replicas/duties";
import type { Store } from "@/lib/server/store/store";
import { PULL } from "./confirmation";
import { forgetParts } from "./health";
import { CLUSTER_KINDS } from "./kinds";
import { LINK_DUTY, loadLink, setLink } from "./link";
import { lockPushJob, PUSH_PART } from "./lock-push";
import { PUSH_JOB } from "./lock-queue";
import { CONNECTION, pullOffThread } from "./pull";
import type { Tctl } from "./tctl";

const DEFAULT_INTERVAL_MS = 30_000;

/** As a job, one replica pulls at a time. Each run asks for the next. */
function pullJob(tctl: Tctl, intervalMs: number): JobType {
  return {
    name: PULL.type,
    concurrency: 1,
    timeoutMs: 3_600_000,
    maxAttempts: Infinity,
    async run(store, _job, signal) {
      // A replica without tctl that started while this one was out of touch has taken it for gone.
      if (!(await loadLink(store))) await setLink(store, tctl);
      await pullOffThread(store, { ...tctl, signal });
      return (tx) => enqueueJob(tx, { ...PULL, runAt: new Date(Date.now() + intervalMs) });
    },
  };
}

/** Links or unlinks the console as the server starts, and returns the jobs that keep up the link. */
export async function clusterJobs(
  store: Store,
  tctl: Tctl | undefined,
  intervalMs = DEFAULT_INTERVAL_MS,
): Promise<JobType[]> {
  if (!tctl && (await unattended(store, [LINK_DUTY])).length === 0) {
    log.warn("this replica has no --tctl; another pulls and sends locks, but changes cannot be applied from this one");
    return [];
  }
  await setLink(store, tctl);
  if (!tctl) {
    await forgetParts(store, [CONNECTION, PUSH_PART, ...CLUSTER_KINDS.map(({ label }) => label)]);
    return [];
  }
  await store.write(async (tx) => {
    await enqueueJob(tx, PULL);
    // The restart may have been to mend the settings.
    await tx.db.job.updateMany({ where: { type: PUSH_JOB, lease: null }, data: { runAt: new Date() } });
  });
  return [lockPushJob(tctl), pullJob(tctl, intervalMs)];
}
