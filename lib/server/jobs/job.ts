import { isServiceError } from "@/lib/server/errors";
import type { Store, Transaction } from "@/lib/server/store/store";

export interface Job {
  key: string;
  input: unknown;
  /** Counts from 1, and includes attempts that ended in a crash. */
  attempt: number;
}

/** Stores a job's result. It runs in the transaction that removes the job, so it takes effect exactly once. */
export type Commit = (tx: Transaction) => Promise<void>;

export interface JobType {
  name: string;
  /** How many run at a time, over all replicas. */
  concurrency: number;
  timeoutMs: number;
  maxAttempts: number;
  /** May run more than once for a job. `signal` aborts on a timeout, at shutdown, and when the lease is lost. */
  run(store: Store, job: Job, signal: AbortSignal): Promise<Commit | void>;
  /** Takes out of a failure's message whatever the log's readers may not see. */
  reasonToLog?(message: string): string;
  /** Records that the job will not be tried again. */
  giveUp?(tx: Transaction, job: Job, reason: string): Promise<void>;
}

/** A failure that is expected, and whose message may be shown. Any other is logged, and retried with back-off. */
export class JobError extends Error {
  override readonly name = "JobError";

  constructor(
    message: string,
    /** When to try again: at a time, after the usual back-off, or never. */
    readonly retry: Date | "later" | "never",
    /** False where the job could not even begin, as when a budget is spent. */
    readonly countsAsAttempt = true,
  ) {
    super(message);
  }
}

/** For `catch` in a job: a service's refusal ends the job for good, unless it says that something is away for now. */
export function failOnRefusal(error: unknown): never {
  if (!isServiceError(error)) throw error;
  throw new JobError(error.message, error.code === "unavailable" ? "later" : "never");
}

export const JOBS_TOPIC = "jobs";

/** Asks for a job, along with the change that calls for it. One that is waiting, running or given up starts afresh. */
export async function enqueueJob(
  tx: Transaction,
  { type, key, input = null, runAt = new Date() }: { type: string; key: string; input?: unknown; runAt?: Date },
): Promise<void> {
  const where = { type_key: { type, key } };
  const fresh = { input: JSON.stringify(input), attempts: 0, error: null };
  const held = await tx.db.job.findUnique({ where, select: { lease: true } });
  if (!held) await tx.db.job.create({ data: { type, key, runAt, ...fresh } });
  else await tx.db.job.update({ where, data: held.lease ? { ...fresh, again: true } : { ...fresh, runAt } });
  await tx.signal(JOBS_TOPIC);
}
