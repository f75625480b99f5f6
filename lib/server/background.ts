import { setTimeout as sleep } from "node:timers/promises";
import { startDailyFiles } from "@/lib/server/audit/daily-files";
import { startTagging } from "@/lib/server/audit/tagging";
import { clusterJobs } from "@/lib/server/cluster/jobs";
import { pullThread } from "@/lib/server/cluster/pull-thread";
import type { Tctl } from "@/lib/server/cluster/tctl";
import { ASSEMBLE_JOB } from "@/lib/server/feeds/collect";
import type { JobType } from "@/lib/server/jobs/job";
import { startJobs } from "@/lib/server/jobs/runner";
import { log } from "@/lib/server/log";
import { indexJobOnThreads } from "@/lib/server/recordings/index-job";
import { COMPLETE_JOB, startCompleter } from "@/lib/server/recordings/uploads/completer";
import { openVault } from "@/lib/server/recordings/vault";
import type { Store } from "@/lib/server/store/store";
import { summaryJob } from "@/lib/server/summaries/job";
import { attachRunner } from "@/lib/server/threads/off-thread";
import { withReadsInPlace } from "@/lib/server/threads/reads-in-place";
import { StoreThread } from "@/lib/server/threads/store-thread";

/** What a thread has not committed by then was never acknowledged, and ends with the process. */
const THREADS_END_MS = 2000;

interface BackgroundOptions {
  /** The build of lib/server/threads/worker.ts. */
  threadScript: URL;
  auditLogDir?: string;
  tctl?: Tctl;
  /** From `retentionJobs`. */
  retention?: JobType[];
  /** In milliseconds. */
  pullInterval?: number;
  completerInterval?: number;
  trackerTtl?: number;
  summaryTimeout?: number;
  summaryConcurrency?: number;
}

/** Starts what the server does besides answering requests, and returns the way to stop it. */
export async function startBackground(store: Store, options: BackgroundOptions): Promise<() => Promise<void>> {
  const thread = new StoreThread(options.threadScript, store.location());
  attachRunner(store, withReadsInPlace(store, thread));
  // A mistake in the storage's URI should stop the start, not the first upload.
  await openVault(store);
  const dailyFiles = options.auditLogDir ? await startDailyFiles(store, options.auditLogDir) : undefined;
  const indexing = indexJobOnThreads(() => new StoreThread(options.threadScript, store.location()));
  const transcriber = new StoreThread(options.threadScript, store.location());
  const summaries = summaryJob(store, {
    concurrency: options.summaryConcurrency,
    timeoutMs: options.summaryTimeout,
    thread: transcriber,
  });
  const puller = (pullThread(store).runner = new StoreThread(options.threadScript, store.location()));
  const cluster = await clusterJobs(store, options.tctl, options.pullInterval);
  const { retention = [] } = options;
  const jobs = startJobs(store, [indexing.type, COMPLETE_JOB, ASSEMBLE_JOB, summaries, ...cluster, ...retention]);
  const stopCompleter = startCompleter(store, {
    intervalMs: options.completerInterval,
    trackerTtlMs: options.trackerTtl,
  });
  const stopTagging = startTagging(store);
  return async () => {
    stopTagging();
    stopCompleter();
    await jobs.close();
    const threads = Promise.all([indexing.close(), transcriber.close(), puller.close(), thread.close()]);
    const ended = await Promise.race([threads, sleep(THREADS_END_MS, false, { ref: false })]);
    if (!ended) log.warn("a thread's task was cut off");
    await dailyFiles?.close();
  };
}
