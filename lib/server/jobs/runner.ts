import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { logFault } from "@/lib/server/log";
import type { Store } from "@/lib/server/store/store";
import { JOBS_TOPIC, type JobType } from "./job";
import { claimJobs, LEASE_MS, runClaimed } from "./lease";
import { Takeover } from "./takeover";

/** Runs jobs as they fall due, until closed. Closing hands those under way back for the next start. */
export function startJobs(
  store: Store,
  types: readonly JobType[],
  { leaseMs = LEASE_MS, pollMs = 1000 } = {},
): { close(): Promise<void> } {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const running = new Set<Promise<void>>();
  const takeover = new Takeover(leaseMs / 2);
  let looking: Promise<void> = Promise.resolve();
  let queued = false;

  async function startDue(): Promise<void> {
    queued = false;
    for (const type of types) {
      for (const row of stop.signal.aborted ? [] : await claimJobs(store, type, { leaseMs, takeover })) {
        const run = runClaimed(store, type, row, { leaseMs, stopping: stop.signal }).catch(logFault);
        running.add(run);
        void run.then(() => (running.delete(run), look()));
      }
    }
  }

  function look(): void {
    if (queued) return;
    queued = true;
    looking = looking.then(startDue).catch((error: unknown) => {
      takeover.startOver();
      logFault(error);
    });
  }

  const timer = setInterval(look, pollMs);
  const stopListening = store.listen(JOBS_TOPIC, look);
  look();
  return {
    async close() {
      stop.abort();
      clearInterval(timer);
      stopListening();
      await looking;
      await Promise.all(running);
    },
  };
}

/** For a command that cannot count on a server: runs one job here, or waits while another process does. */
export async function runJobNow(store: Store, type: JobType, key: string): Promise<void> {
  for (;;) {
    const [row] = await claimJobs(store, type, { key, leaseMs: LEASE_MS });
    if (row) await runClaimed(store, type, row, { leaseMs: LEASE_MS });
    const left = await store.db.job.findUnique({ where: { type_key: { type: type.name, key } } });
    if (!left?.runAt) return;
    await sleep(50);
  }
}
