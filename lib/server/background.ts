import { startDailyFiles } from "@/lib/server/audit/daily-files";
import { clusterJobs } from "@/lib/server/cluster/jobs";
import type { Tctl } from "@/lib/server/cluster/tctl";
import { ASSEMBLE_JOB } from "@/lib/server/feeds/collect";
import { startJobs } from "@/lib/server/jobs/runner";
import { indexJobOnThreads } from "@/lib/server/recordings/index-job";
import { COMPLETE_JOB, startCompleter } from "@/lib/server/recordings/uploads/completer";
import { openVault } from "@/lib/server/recordings/vault";
import type { Store } from "@/lib/server/store/store";
import { summaryJob } from "@/lib/server/summaries/job";
import { attachRunner } from "@/lib/server/threads/off-thread";
import { StoreThread } from "@/lib/server/threads/store-thread";

interface BackgroundOptions {
  /** The build of lib/server/threads/worker.ts. */
  threadScript: URL;
  auditLogDir?: string;
  tctl?: Tctl;
  /** In milliseconds. */
  pullInterval?: number;
  completerInterval?: number;
  trackerTtl?: number;
  summaryTimeout?: number;
  summaryConcurrency?: number;
}

/** Starts what the server does besides answering requests, and returns the way to stop it. */
export async function startBackground(store: Store, options: BackgroundOptions): Promise<() => Promise<void>> {
  // A mistake in the storage's URI should stop the start, not the first upload.
  await openVault(store);
  const thread = new StoreThread(options.threadScript, store.location());
  attachRunner(store, thread);
  const dailyFiles = options.auditLogDir ? await startDailyFiles(store, options.auditLogDir) : undefined;
  const indexing = indexJobOnThreads(() => new StoreThread(options.threadScript, store.location()));
  const transcriber = new StoreThread(options.threadScript, store.location());
  const summaries = summaryJob(store, {
    concurrency: options.summaryConcurrency,
    timeoutMs: options.summaryTimeout,
    thread: transcriber,
  });
  const cluster = await clusterJobs(store, options.tctl, options.pullInterval);
  const jobs = startJobs(store, [indexing.type, COMPLETE_JOB, ASSEMBLE_JOB, summaries, ...cluster]);
  const stopCompleter = startCompleter(store, {
    intervalMs: options.completerInterval,
    trackerTtlMs: options.trackerTtl,
  });
  return async () => {
    stopCompleter();
    await jobs.close();
    await indexing.close();
    await transcriber.close();
    await thread.close();
    await dailyFiles?.close();
  };
}
