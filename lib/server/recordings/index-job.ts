import { isServiceError } from "@/lib/server/errors";
import { JobError, type JobType } from "@/lib/server/jobs/job";
import { runJobNow } from "@/lib/server/jobs/runner";
import type { Store, Transaction } from "@/lib/server/store/store";
import { buildIndex, type BuiltIndex } from "./build-index";
import { INDEX_JOB } from "./store-recording";

/** The one place where a recording becomes ready, once for each time that it is stored or indexed anew. */
async function markReady(tx: Transaction, sid: string, { layout, searchable }: BuiltIndex): Promise<void> {
  await tx.db.recording.updateMany({
    where: { sid },
    data: { state: "ready", layout: JSON.stringify(layout), searchable, failure: null },
  });
}

/** `build` is where the work is done. The server has a thread for it. */
export function indexJob(build: typeof buildIndex = buildIndex): JobType {
  return {
    name: INDEX_JOB,
    concurrency: 2,
    timeoutMs: 6 * 60 * 60_000,
    maxAttempts: 3,
    async run(store, { key: sid }) {
      const built = await build(store, { sid }).catch((error: unknown) => {
        throw isServiceError(error)
          ? new JobError(error.message, error.code === "unavailable" ? "later" : "never")
          : error;
      });
      return built && ((tx) => markReady(tx, sid, built));
    },
    async giveUp({ db }, { key: sid }, failure) {
      await db.recording.updateMany({ where: { sid }, data: { state: "failed", failure } });
    },
  };
}

/** Returns once the recording is ready or has failed, whether or not a server is running. */
export function indexNow(store: Store, sid: string): Promise<void> {
  return runJobNow(store, indexJob(), sid);
}
