import type { Headline, RiskLevel, Summary, SummaryState } from "@/lib/recording/summary";
import { can } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { findRecording } from "@/lib/server/recordings/access";
import type { Recording } from "@/lib/server/recordings/stored";
import type { Store } from "@/lib/server/store/store";
import { SUMMARY_JOB } from "./queue";
import { readReport } from "./reports";

async function whyWaiting({ db }: Store, key: string): Promise<string> {
  const job = await db.job.findUnique({ where: { type_key: { type: SUMMARY_JOB, key } } });
  if (job?.lease) return job.error ? `trying again, after: ${job.error}` : "the model is reading the session";
  return job?.error ? `waiting to try again: ${job.error}` : "waiting for its turn";
}

/** For exactly those who may read the session. */
export async function getSummary(context: Context, sid: string): Promise<Summary> {
  const { store } = context;
  const recording = await findRecording(context, sid);
  const row = await store.db.summary.findUnique({ where: { recordingId: recording.id } });
  if (!row) {
    return recording.state === "indexing"
      ? { sid, state: "pending", reason: "the recording is being indexed", sample: false }
      : { sid, state: "error", reason: "the recording could not be indexed", sample: false };
  }
  return {
    sid,
    state: row.state as SummaryState,
    reason: row.state === "pending" ? await whyWaiting(store, sid) : (row.reason ?? undefined),
    policy: row.policy ?? undefined,
    model: row.model ?? undefined,
    startedAt: row.startedAt,
    finishedAt: row.finishedAt ?? undefined,
    report: row.risk === null ? undefined : await readReport(store, sid, row.encrypted),
    sample: row.sample,
  };
}

export type Glance = { state: SummaryState; headline?: Headline };

/** By session id, for those of the listed recordings that the actor may also read. */
export async function glancesAt(
  { store, actor }: Context,
  recordings: readonly Recording[],
): Promise<Map<string, Glance>> {
  const sids = recordings.filter(({ session }) => can(actor, "read", "session", { session })).map(({ sid }) => sid);
  if (sids.length === 0) return new Map();
  const rows = await store.db.summary.findMany({
    where: { recording: { sid: { in: sids } } },
    include: { recording: { select: { sid: true } } },
    omit: { text: true },
  });
  const glances = rows.map(
    async ({ recording: { sid }, risk, needsReview, sample, ...row }): Promise<[string, Glance]> => {
      const state = row.state as SummaryState;
      if (risk === null) return [sid, { state }];
      const title =
        row.title ??
        (await readReport(store, sid, row.encrypted).then(
          ({ title }) => title,
          () => "Cannot be read",
        ));
      return [sid, { state, headline: { title, risk: risk as RiskLevel, needsReview, sample } }];
    },
  );
  return new Map(await Promise.all(glances));
}
