import { failOnRefusal, type JobType } from "@/lib/server/jobs/job";
import { runJobNow } from "@/lib/server/jobs/runner";
import type { Store, Transaction } from "@/lib/server/store/store";
import { summaryUponReady } from "@/lib/server/summaries/queue";
import { stopFlagOf } from "@/lib/server/threads/stop-flag";
import type { StoreThread } from "@/lib/server/threads/store-thread";
import { buildIndex, type BuiltIndex } from "./build-index";
import { INDEX_JOB } from "./store-recording";

/** Two, so that small recordings do not all wait behind a large one. */
const CONCURRENCY = 2;

/** The one place where a recording becomes ready, once for each time that it is stored or indexed anew. */
async function markReady(tx: Transaction, sid: string, { layout, searchable }: BuiltIndex): Promise<void> {
  await tx.db.recording.updateMany({
    where: { sid },
    data: { state: "ready", layout: JSON.stringify(layout), searchable, failure: null },
  });
}

function indexJob(build: typeof buildIndex): JobType {
  return {
    name: INDEX_JOB,
    concurrency: CONCURRENCY,
    timeoutMs: 6 * 60 * 60_000,
    maxAttempts: 3,
    async run(store, { key: sid }, signal) {
      const built = await build(store, { sid, stop: stopFlagOf(signal) }).catch(failOnRefusal);
      if (!built) return;
      const summarize = await summaryUponReady(store, sid, built.searchable);
      return async (tx) => {
        await markReady(tx, sid, built);
        await summarize(tx);
      };
    },
    async giveUp({ db }, { key: sid }, failure) {
      await db.recording.updateMany({ where: { sid }, data: { state: "failed", failure } });
    },
  };
}

/** For the server, which has requests to answer meanwhile. */
export function indexJobOnThreads(newThread: () => StoreThread): { type: JobType; close(): Promise<unknown> } {
  const idle = Array.from({ length: CONCURRENCY }, newThread);
  const threads = [...idle];
  const type = indexJob(async (_, request) => {
    // None is idle only while a job that was told to stop is still ending.
    const own = idle.pop();
    try {
      return (await (own ?? threads[0]!).run("buildIndex", request)) as BuiltIndex | undefined;
    } finally {
      if (own) idle.push(own);
    }
  });
  return { type, close: () => Promise.all(threads.map((thread) => thread.close())) };
}

/** Returns once the recording is ready or has failed, whether or not a server is running. */
export function indexNow(store: Store, sid: string): Promise<void> {
  return runJobNow(store, indexJob(buildIndex), sid);
}
