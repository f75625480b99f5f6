import { setTimeout as sleep } from "node:timers/promises";
import { enqueueJob, JOBS_TOPIC, type JobType } from "@/lib/server/jobs/job";
import { log } from "@/lib/server/log";
import { measure } from "@/lib/server/metrics/measure";
import type { Store } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";
import { hasEventsBefore } from "./events";
import {
  describePeriod,
  JOB_KEY,
  LAPSED_AFTER_MS,
  periodInForce,
  RETAINED,
  RETENTION_JOBS,
  type Periods,
  type Retained,
} from "./period";
import { removeRecordingsBefore } from "./recordings";

const PASS_EVERY_MS = 3_600_000;
/** A pass that has more to do ends here, and the next begins at once. */
const LONGEST_PASS_MS = 10 * 60_000;
const LONGEST_REST_MS = 1000;

async function* removeEventsBefore(store: Store, beforeMs: number): AsyncGenerator<number> {
  while (await hasEventsBefore(store, beforeMs)) yield await offThread(store, "removeOldestEvents", { beforeMs });
}

const REMOVERS = { events: removeEventsBefore, recordings: removeRecordingsBefore };

/** Says whether it got through all that there was. */
async function pass(store: Store, kind: Retained, beforeMs: number, signal: AbortSignal): Promise<boolean> {
  const started = performance.now();
  let [rested, count] = [started, 0];
  try {
    for await (const removed of REMOVERS[kind](store, beforeMs)) {
      count += removed;
      measure("removed", removed, { kind });
      if (performance.now() - started > LONGEST_PASS_MS) return false;
      // As long as the batch took, which leaves the store to other writers half of the time.
      await sleep(Math.min(performance.now() - rested, LONGEST_REST_MS), undefined, { signal });
      rested = performance.now();
    }
    return true;
  } finally {
    if (count > 0) log.info("retention removed", { kind, count, olderThan: new Date(beforeMs).toISOString() });
  }
}

function retentionJob(kind: Retained, ownMs: number): JobType {
  const type = RETENTION_JOBS[kind];
  return {
    name: type,
    concurrency: 1,
    timeoutMs: 6 * LONGEST_PASS_MS,
    maxAttempts: Infinity,
    async run(store, { input }, signal) {
      // Where replicas disagree, as half-way through a change, the longer period does no harm.
      const periodMs = Math.max(ownMs, input as number);
      const done = await pass(store, kind, Math.floor(Date.now() - periodMs), signal);
      const runAt = new Date(Date.now() + (done ? PASS_EVERY_MS : 0));
      // Its own, or the period of a replica that has gone would stay in force.
      return (tx) => enqueueJob(tx, { type, key: JOB_KEY, input: ownMs, runAt });
    },
  };
}

/** Ends the period, unless another replica has it on: that one takes the job at once, which renews it. */
async function letLapse(store: Store, kind: Retained): Promise<void> {
  const periodMs = await periodInForce(store, kind);
  if (periodMs === undefined) return;
  log.warn("retention was on, and is off on this server; it goes on only while another replica has it on", {
    kind,
    period: describePeriod(periodMs),
  });
  await store.write(async (tx) => {
    const data = { runAt: new Date(Date.now() - LAPSED_AFTER_MS) };
    await tx.db.job.updateMany({ where: { type: RETENTION_JOBS[kind], lease: null }, data });
    await tx.signal(JOBS_TOPIC);
  });
}

/** Puts a starting server's periods in force, and returns the jobs that it is to run: none for what it keeps for ever. */
export async function retentionJobs(store: Store, periods: Periods): Promise<JobType[]> {
  const types: JobType[] = [];
  for (const kind of RETAINED) {
    const periodMs = periods[kind];
    if (periodMs === undefined) {
      await letLapse(store, kind);
      continue;
    }
    log.info("retention is on", { kind, period: describePeriod(periodMs) });
    await store.write((tx) => enqueueJob(tx, { type: RETENTION_JOBS[kind], key: JOB_KEY, input: periodMs }));
    types.push(retentionJob(kind, periodMs));
  }
  return types;
}
