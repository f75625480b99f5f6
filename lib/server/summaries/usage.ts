/** Tokens are reserved before a call and settled after it, so that calls side by side cannot pass a budget together. */
import { DAY_MS } from "@/lib/common/time";
import type { InferenceModel } from "@/lib/resources/inference";
import { JobError, JOBS_TOPIC } from "@/lib/server/jobs/job";
import type { Store, Transaction } from "@/lib/server/store/store";

const BYTES_PER_TOKEN = 3;
const LOOK_AGAIN_MS = 3000;
const OVER_BUDGET = "the model's daily token budget";

export function estimateTokens(bytes: number): number {
  return Math.ceil(bytes / BYTES_PER_TOKEN);
}

export function utcDay(daysAgo = 0): string {
  return new Date(Date.now() - daysAgo * DAY_MS).toISOString().slice(0, 10);
}

/** Returns the way to say what the call really used. Throws a `JobError` if the budget has no room. */
export async function reserveTokens(
  store: Store,
  { name: model, dailyBudget = Infinity }: InferenceModel,
  tokens: number,
  forMs: number,
): Promise<(used: number) => Promise<unknown>> {
  if (tokens > dailyBudget)
    throw new JobError(`${OVER_BUDGET} of ${dailyBudget} is less than the ${tokens} that one call may use`, "never");
  const day = utcDay();
  const where = { model_day: { model, day } };
  await store.write(async ({ db }) => {
    const held = await db.modelUsage.findUnique({ where });
    const reserved = held && held.reservedUntil > new Date() ? Math.max(held.reserved, 0) : 0;
    const total = (held?.tokens ?? 0) + tokens;
    if (total - reserved > dailyBudget) {
      const midnight = new Date(Date.parse(day) + DAY_MS);
      throw new JobError(`${OVER_BUDGET} of ${dailyBudget} is spent; it starts afresh at 00:00 UTC`, midnight, false);
    }
    if (total > dailyBudget)
      throw new JobError(`${OVER_BUDGET} is held by calls under way`, new Date(Date.now() + LOOK_AGAIN_MS), false);
    const data = {
      tokens: total,
      requests: (held?.requests ?? 0) + 1,
      reserved: reserved + tokens,
      reservedUntil: new Date(Math.max(Date.now() + forMs, held?.reservedUntil.getTime() ?? 0)),
    };
    await db.modelUsage.upsert({ where, create: { model, day, ...data }, update: data });
  });
  return (used) =>
    store.write(({ db }) =>
      db.modelUsage.update({ where, data: { tokens: { increment: used - tokens }, reserved: { decrement: tokens } } }),
    );
}

/** A model has changed, and so may have its budget. */
export async function wakeJobsOverBudget(tx: Transaction): Promise<void> {
  const where = { lease: null, runAt: { not: null }, error: { startsWith: OVER_BUDGET } };
  const { count } = await tx.db.job.updateMany({ where, data: { runAt: new Date() } });
  if (count > 0) await tx.signal(JOBS_TOPIC);
}
