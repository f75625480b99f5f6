import { randomUUID } from "node:crypto";
import { logFault } from "@/lib/server/log";
import type { Row, Store, Transaction } from "@/lib/server/store/store";
import { JobError, type Commit, type Job, type JobType } from "./job";

export const LEASE_MS = 30_000;
const FIRST_BACK_OFF_MS = 2000;
const LONGEST_BACK_OFF_MS = 10 * 60_000;

const jobOf = ({ key, input, attempts }: Row.Job): Job => ({ key, input: JSON.parse(input), attempt: attempts });
const after = (ms: number): Date => new Date(Date.now() + ms);

async function giveUp(tx: Transaction, type: JobType, row: Row.Job, reason: string): Promise<void> {
  await tx.db.job.update({ where: { id: row.id }, data: { runAt: null, lease: null, error: reason } });
  await type.giveUp?.(tx, jobOf(row), reason);
}

/** Takes jobs that are due, which include those whose runner has died. With `key`, just that one, limit or not. */
export async function claimJobs(
  store: Store,
  type: JobType,
  { key, leaseMs }: { key?: string; leaseMs: number },
): Promise<Row.Job[]> {
  const due = (): { type: string; key?: string; runAt: { lte: Date } } => ({
    type: type.name,
    key,
    runAt: { lte: new Date() },
  });
  if (!(await store.db.job.findFirst({ where: due(), select: { id: true } }))) return [];
  return store.write(async (tx) => {
    const running = { type: type.name, lease: { not: null }, runAt: { gt: new Date() } };
    const take = key === undefined ? type.concurrency - (await tx.db.job.count({ where: running })) : 1;
    const claimed: Row.Job[] = [];
    for (const row of take > 0 ? await tx.db.job.findMany({ where: due(), orderBy: { runAt: "asc" }, take }) : []) {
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

/** Runs a claimed job to its outcome, and keeps its lease meanwhile. */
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
  const heartbeat = setInterval(() => renew().catch(logFault), leaseMs / 3);
  stopping?.addEventListener("abort", stop);
  if (stopping?.aborted) stop();
  try {
    await settle(store, type, row, await Promise.race([aborted, type.run(store, jobOf(row), abort.signal)]));
  } catch (error) {
    if (!(error instanceof JobError)) logFault(error);
    const failure = error instanceof JobError ? error : new JobError("it failed; the server's log says why", "later");
    await settle(store, type, row, failure);
  } finally {
    clearTimeout(timeout);
    clearInterval(heartbeat);
    stopping?.removeEventListener("abort", stop);
  }
}
