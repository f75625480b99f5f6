import { startDailyFiles } from "@/lib/server/audit/daily-files";
import { startJobs } from "@/lib/server/jobs/runner";
import { indexJobOnThreads } from "@/lib/server/recordings/index-job";
import type { Store } from "@/lib/server/store/store";
import { attachRunner } from "@/lib/server/threads/off-thread";
import { StoreThread } from "@/lib/server/threads/store-thread";

interface BackgroundOptions {
  /** The build of lib/server/threads/worker.ts. */
  threadScript: URL;
  auditLogDir?: string;
}

/** Starts what the server does besides answering requests, and returns the way to stop it. */
export async function startBackground(store: Store, options: BackgroundOptions): Promise<() => Promise<void>> {
  const thread = new StoreThread(options.threadScript, store.location());
  attachRunner(store, thread);
  const dailyFiles = options.auditLogDir ? await startDailyFiles(store, options.auditLogDir) : undefined;
  const indexing = indexJobOnThreads(() => new StoreThread(options.threadScript, store.location()));
  const jobs = startJobs(store, [indexing.type]);
  return async () => {
    await jobs.close();
    await indexing.close();
    await thread.close();
    await dailyFiles?.close();
  };
}
