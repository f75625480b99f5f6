/**
 * How long things are kept. The period is the input of the job that removes them, and is in force for as long as some
 * server keeps taking that job. So all replicas know it, and it lapses when the last one that has it on is gone.
 */
import { decodeJson } from "@/lib/common/json";
import { DAY_MS } from "@/lib/common/time";
import { countOf } from "@/lib/resources/count";
import type { Reader } from "@/lib/server/store/store";

export const RETAINED = ["events", "recordings"] as const;
export type Retained = (typeof RETAINED)[number];

/** In milliseconds. What has none is kept for ever. */
export type Periods = Partial<Record<Retained, number>>;

export const RETENTION_JOBS: Record<Retained, string> = {
  events: "retention.events",
  recordings: "retention.recordings",
};
export const JOB_KEY = "all";

/** Less is a slip, such as `6m` for six months. */
export const SHORTEST_PERIOD_MS = DAY_MS;
/** A job that has been due for this long has no server to take it. */
export const LAPSED_AFTER_MS = 60_000;

/** An earlier time is a zero that stood for none, as in Go or an asciicast, and says nothing about age. */
export const EARLIEST_REAL_MS = Date.UTC(1971, 0);

export async function periodInForce({ db }: Reader, kind: Retained): Promise<number | undefined> {
  const where = { type: RETENTION_JOBS[kind], key: JOB_KEY, runAt: { gt: new Date(Date.now() - LAPSED_AFTER_MS) } };
  const job = await db.job.findFirst({ where, select: { input: true } });
  return job ? (decodeJson(job.input) as number) : undefined;
}

/** Tells whether something that ended at a time is past keeping, and so not to be taken from a feed again. */
export async function expiryTest(reader: Reader, kind: Retained): Promise<(endedMs: number) => boolean> {
  const cutOffMs = Date.now() - ((await periodInForce(reader, kind)) ?? Infinity);
  return (endedMs) => endedMs >= EARLIEST_REAL_MS && endedMs < cutOffMs;
}

/** Such as `90 days`. */
export function describePeriod(ms: number): string {
  return ms % DAY_MS === 0 ? countOf(ms / DAY_MS, "day") : countOf(Math.round(ms / 36_000) / 100, "hour");
}

/** A sentence for the page that lists them, unless they are kept for ever. */
export async function retentionNote(reader: Reader, kind: Retained): Promise<string | undefined> {
  const periodMs = await periodInForce(reader, kind);
  const what = kind === "events" ? "Events" : "Recordings";
  return periodMs ? `${what} are kept for ${describePeriod(periodMs)}, and then removed.` : undefined;
}
