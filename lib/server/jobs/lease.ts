import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { decodeJson } from "@/lib/common/json";
import { diskFaultIn, isDiskFull } from "@/lib/server/disk-faults";
import { logFault } from "@/lib/server/log";
import { outageIn } from "@/lib/server/store/outage";
import type { Row, Store, Transaction } from "@/lib/server/store/store";
import { JobError, type Commit, type Job, type JobType } from "./job";
import { reportAttempt } from "./report";
import type { Takeover } from "./takeover";

export const LEASE_MS = 20_000;
const RENEWALS_PER_LEASE = 4;
const RETRY_IN_OUTAGE_MS = 500;
const RETRY_ON_FULL_DISK_MS = 30_000;
const FIRST_BACK_OFF_MS = 2000;
const LONGEST_BACK_OFF_MS = 10 * 60_000;

const jobOf = ({ key, input, attempts }: Row.Job): Job => ({ key, input: decodeJson(input), attempt: attempts });
const after = (ms: number): Date => new Date(Date.now() + ms);

async function giveUp(tx: Transaction, type: JobType, row: Row.Job, reason: string): Promise<void> {
  await tx.db.job.update({ where: { id: row.id }, data: { runAt: null, lease: null, error: reason } });
  await type.giveUp?.(tx, jobOf(row), reason);
}

/** Takes jobs that are due, which include those whose runner has died. With `key`, just that one, limit or not. */
export async function claimJobs(
  store: Store,
  type: JobType,
  { key, leaseMs, takeover }: { key?: string; leaseMs: number; takeover?: Takeover },
): Promise<Row.Job[]> {
  const dueAt = (now: Date): { type: string; key?: string; runAt: { lte: Date } } => ({
    type: type.name,
    key,
    runAt: { lte: now },
  });
  if (!(await store.db.job.findFirst({ where: dueAt(new Date()), select: { id: true } }))) return [];
  return store.write(async (tx) => {
    const now = new Date();
    const leased = await tx.db.job.findMany({ where: { type: type.name, lease: { not: null } } });
    const lapsed = leased.filter(({ runAt }) => runAt! <= now);
    const spared = takeover?.spare(type.name, lapsed).map(({ id }) => id) ?? [];
    const running = leased.length - lapsed.length + spared.length;
    const take = key === undefined ? type.concurrency - running : 1;
    const where = { ...dueAt(now), id: { notIn: spared } };
    const claimed: Row.Job[] = [];
    for (const row of take > 0 ? await tx.db.job.findMany({ where, orderBy: { runAt: "asc" }, take }) : []) {
      if (row.attempts >= type.maxAttempts) {
        await giveUp(tx, type, row, "the process that ran it stopped before it was done");
        continue;
      }
      const data = { lease: randomUUID(), runAt: after(leaseMs), attempts: row.attempts + 1, again: false };
      claimed.push(await tx.db.job.update({ where: { id: row.id }, data }));
    }
    return claimed;
  });
}

async function recordFailure(tx: Transaction, type: JobType, row: Row.Job, failure: JobError): Promise<void> {
  const attempts = row.attempts - (failure.countsAsAttempt ? 0 : 1);
  if (failure.retry === "never" || attempts >= type.maxAttempts) return giveUp(tx, type, row, failure.message);
  const backOffMs =
    Math.min(FIRST_BACK_OFF_MS * 2 ** (row.attempts - 1), LONGEST_BACK_OFF_MS) * (1 - Math.random() / 4);
  const runAt = failure.retry === "later" ? after(backOffMs) : failure.retry;
  await tx.db.job.update({ where: { id: row.id }, data: { runAt, attempts, lease: null, error: failure.message } });
}

function settle(store: Store, type: JobType, { id, lease }: Row.Job, outcome: Commit | JobError | void): Promise<void> {
  return store.write(async (tx) => {
    const row = await tx.db.job.findFirst({ where: { id, lease } });
    if (!row) return;
    if (row.again) return void (await tx.db.job.update({ where: { id }, data: { lease: null, runAt: new Date() } }));
    if (outcome instanceof JobError) return recordFailure(tx, type, row, outcome);
    await tx.db.job.delete({ where: { id } });
    await outcome?.(tx);
  });
}

/** Tries again for as long as the store is away, or `passes` holds for the error, unless `signal` aborts. */
async function outlastingOutages<T>(
  attempt: () => Promise<T>,
  signal?: AbortSignal,
  passes?: (error: unknown) => boolean,
): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!outageIn(error) && !passes?.(error)) throw error;
      if (!(await sleep(RETRY_IN_OUTAGE_MS, true, { signal }).catch(() => false))) throw error;
    }
  }
}

function asJobError(error: unknown): JobError {
  if (error instanceof JobError) return error;
  logFault(error);
  const reason = diskFaultIn(error)?.message ?? "it failed; the server's log says why";
  return isDiskFull(error) ? new JobError(reason, after(RETRY_ON_FULL_DISK_MS), false) : new JobError(reason, "later");
}

/**
 * Runs a claimed job to its outcome, and keeps its lease meanwhile. An outage of the store costs neither an attempt nor
 * a result: the job stays here, where whatever it has already paid for is.
 */
export async function runClaimed(
  store: Store,
  type: JobType,
  row: Row.Job,
  { leaseMs, stopping }: { leaseMs: number; stopping?: AbortSignal },
): Promise<void> {
  const abort = new AbortController();
  const aborted = new Promise<never>((_, reject) =>
    abort.signal.addEventListener("abort", () => reject(abort.signal.reason)),
  );
  const stop = (): void => abort.abort(new JobError("the server shut down", new Date(), false));
  const timeout = setTimeout(
    () => abort.abort(new JobError(`it took over ${type.timeoutMs / 1000} s`, "later")),
    type.timeoutMs,
  );
  const renew = async (): Promise<void> => {
    const where = { id: row.id, lease: row.lease };
    const { count } = await store.write((tx) => tx.db.job.updateMany({ where, data: { runAt: after(leaseMs) } }));
    if (count === 0) abort.abort(new JobError("its lease was lost", "later"));
  };
  const heartbeat = setInterval(() => renew().catch(logFault), leaseMs / RENEWALS_PER_LEASE);
  const run = (): Promise<Commit | void> => type.run(store, jobOf(row), abort.signal);
  // Only a server has a way to stop waiting. A command reports the outage.
  const patiently: typeof outlastingOutages = (attempt, ...rest) =>
    stopping ? outlastingOutages(attempt, ...rest) : attempt();
  const conclude = (outcome: Commit | JobError | void): Promise<void> =>
    patiently(() => settle(store, type, row, outcome), stopping, isDiskFull);
  const startedMs = performance.now();
  stopping?.addEventListener("abort", stop);
  if (stopping?.aborted) stop();
  try {
    await conclude(await Promise.race([aborted, patiently(run, abort.signal)]));
    reportAttempt(type, row, startedMs);
  } catch (error) {
    if (outageIn(error)) throw error;
    const failure = asJobError(error);
    reportAttempt(type, row, startedMs, failure);
    await conclude(failure);
    if (!stopping && isDiskFull(error)) throw error;
  } finally {
    clearTimeout(timeout);
    clearInterval(heartbeat);
    stopping?.removeEventListener("abort", stop);
  }
}
