import { isServiceError } from "@/lib/server/errors";
import { enqueueJob, type Commit } from "@/lib/server/jobs/job";
import { sessionOf } from "@/lib/server/recordings/session-column";
import { storable } from "@/lib/server/store/bulk";
import type { Row, Store, Transaction } from "@/lib/server/store/store";
import { loadPolicies, matchPolicy } from "./policies";
import { readReport, searchColumns } from "./reports";

export const SUMMARY_JOB = "recording.summary";

export interface SummaryInput {
  model: string;
}

type Identified = Pick<Row.Recording, "id" | "sid" | "digest">;

async function setState(
  { db }: Transaction,
  { id: recordingId, digest }: Identified,
  state: Pick<Row.Summary, "state" | "reason" | "policy" | "model">,
): Promise<void> {
  const data = { ...state, digest, startedAt: new Date(), finishedAt: null };
  await db.summary.upsert({ where: { recordingId }, create: { recordingId, ...data }, update: data });
}

export async function queueSummary(
  tx: Transaction,
  recording: Identified,
  model: string,
  policy?: string,
): Promise<void> {
  await setState(tx, recording, { state: "pending", reason: null, model: storable(model), policy: policy ?? null });
  await enqueueJob(tx, { type: SUMMARY_JOB, key: recording.sid, input: { model } satisfies SummaryInput });
}

/**
 * The summaries' share of making a recording ready. Its policy is chosen once, and again only if more of the session
 * has arrived. Being indexed anew may change whether its summary can be searched.
 */
export async function summaryUponReady(store: Store, sid: string, searchable: boolean): Promise<Commit> {
  const held = await store.db.summary.findFirst({ where: { recording: { sid }, risk: { not: null }, title: null } });
  const report =
    held && searchable
      ? await readReport(store, sid, held.encrypted).catch((error: unknown) => {
          if (!isServiceError(error)) throw error;
          return undefined;
        })
      : undefined;

  return async (tx) => {
    const recording = await tx.db.recording.findUnique({ where: { sid }, include: { summary: true } });
    if (!recording) return;
    if (recording.summary && (report || !searchable))
      await tx.db.summary.update({ where: { recordingId: recording.id }, data: searchColumns(report) });
    if (recording.summary?.digest === recording.digest) return;
    const match = matchPolicy(await loadPolicies(tx), recording.kind, sessionOf(recording));
    if (match.policy) return queueSummary(tx, recording, match.policy.model, match.policy.name);
    await setState(tx, recording, { state: "no_policy", reason: match.reason, policy: null, model: null });
    await tx.db.job.deleteMany({ where: { type: SUMMARY_JOB, key: sid } });
  };
}
