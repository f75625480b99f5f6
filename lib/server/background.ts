import { startDailyFiles } from "@/lib/server/audit/daily-files";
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
  return async () => {
    await thread.close();
    await dailyFiles?.close();
  };
}
