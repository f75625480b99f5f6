/** Summaries that someone asks for: of one recording, or of a range. */
import { slicesOf } from "@/lib/common/lists";
import { parseInferenceModel, SUMMARIZED_KINDS, type InferencePolicy } from "@/lib/resources/inference";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { alwaysAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { findRecording } from "@/lib/server/recordings/access";
import type { RecordingFilter } from "@/lib/server/recordings/filter";
import { visibleIds } from "@/lib/server/recordings/list";
import { sessionOf } from "@/lib/server/recordings/session-column";
import { getResource } from "@/lib/server/resources/queries";
import { loadAll } from "@/lib/server/resources/stored";
import type { Row } from "@/lib/server/store/store";
import { isSummarizedKind, loadPolicies, matchPolicy } from "./policies";
import { queueSummary } from "./queue";
import { estimateTokens } from "./usage";

const MAX_BACKFILL = 10_000;
const QUEUED_PER_WRITE = 100;
const BYTES_PER_QUERY = 150;
/** The instructions, and a typical answer. */
const TOKENS_PER_CALL = 1200;

/** It spends tokens and replaces what a reviewer would read, so reading the session is not enough. */
export function maySummarize(actor: Actor): boolean {
  return alwaysAllowed(actor, "update", "inference_policy");
}

export function requireMaySummarize(actor: Actor): void {
  requireMightBeAllowed(actor, "read", "session");
  if (!maySummarize(actor))
    throw new ServiceError(
      "forbidden",
      'access denied: asking for a summary takes "update" on every "inference_policy"',
    );
}

/** With the model that is named, or else that of the policy which matches now. One under way is left to finish. */
export async function requestSummary(context: Context, sid: string, modelName?: string): Promise<void> {
  const { store, actor } = context;
  requireMaySummarize(actor);
  const recording = await findRecording(context, sid);
  if (recording.state !== "ready") throw new ServiceError("refused", "this recording has not been indexed");
  const chosen =
    modelName && isSummarizedKind(recording.kind)
      ? await getResource(context, "inference_model", modelName)
      : undefined;
  await store.write(async (tx) => {
    const match = matchPolicy(await loadPolicies(tx), recording.kind, sessionOf(recording));
    if (!chosen && !match.policy) throw new ServiceError("refused", `no policy matches: ${match.reason}`);
    const model = chosen?.name ?? match.policy!.model;
    if (await tx.db.summary.count({ where: { recordingId: recording.id, state: "pending", model } })) return;
    await queueSummary(tx, recording, model, chosen ? undefined : match.policy!.name);
    await recordEvents(tx, actor, [{ ...EVENTS.summariesRequested, sid, model_name: model, count: 1 }]);
  });
}

export interface Backfill {
  models: { model: string; recordings: number; tokens: number; dailyBudget?: number }[];
  /** Left out: no policy matches them, or its model is missing or not run here. */
  unmatched: number;
  /** Whether there are more than one backfill takes. */
  more: boolean;
}

type Chosen = { recording: Pick<Row.Recording, "id" | "sid" | "digest">; policy: InferencePolicy };

async function plan(context: Context, filter: RecordingFilter): Promise<Backfill & { chosen: Chosen[] }> {
  const { store } = context;
  requireMaySummarize(context.actor);
  const policies = await loadPolicies(store);
  const models = new Map(
    (await loadAll(store, "inference_model")).map(({ name, value }) => [name, parseInferenceModel(value)]),
  );
  const totals = new Map<string, Backfill["models"][number]>();
  const chosen: Chosen[] = [];
  let unmatched = 0;
  const result = (more: boolean): Backfill & { chosen: Chosen[] } => ({
    models: [...totals.values()],
    unmatched,
    more,
    chosen,
  });

  for await (const ids of visibleIds(context, ["list", "read"], filter)) {
    const rows = await store.db.recording.findMany({
      where: { id: { in: ids }, state: "ready", kind: { in: [...SUMMARIZED_KINDS] } },
      include: { summary: { select: { state: true } } },
      omit: { layout: true },
    });
    for (const { id, sid, digest, kind, session, outputBytes, eventCount, summary } of rows) {
      if (summary?.state === "success" || summary?.state === "pending") continue;
      const { policy } = matchPolicy(policies, kind, sessionOf({ session }));
      const model = policy && models.get(policy.model);
      if (!policy || !model?.openai) {
        unmatched++;
        continue;
      }
      if (chosen.length === MAX_BACKFILL) return result(true);
      chosen.push({ recording: { id, sid, digest }, policy });
      const bytes = Math.min(
        kind === "db" ? eventCount * BYTES_PER_QUERY : outputBytes,
        model.inParts ? Infinity : model.maxSessionBytes,
      );
      const total = totals.get(model.name) ?? {
        model: model.name,
        recordings: 0,
        tokens: 0,
        dailyBudget: model.dailyBudget,
      };
      total.recordings++;
      total.tokens += estimateTokens(bytes) + TOKENS_PER_CALL * Math.max(1, Math.ceil(bytes / model.maxSessionBytes));
      totals.set(model.name, total);
    }
  }
  return result(false);
}

/** What `startBackfill` would do. It goes by the recordings' sizes, and calls no model. */
export async function estimateBackfill(context: Context, filter: RecordingFilter): Promise<Backfill> {
  const { chosen, ...estimate } = await plan(context, filter);
  return estimate;
}

/** Summarises, by today's policies, the recordings that have no summary or whose summary failed. */
export async function startBackfill(context: Context, filter: RecordingFilter): Promise<Backfill> {
  const { chosen, ...estimate } = await plan(context, filter);
  for (const [index, batch] of [...slicesOf(chosen, QUEUED_PER_WRITE)].entries()) {
    await context.store.write(async (tx) => {
      if (index === 0) await recordEvents(tx, context.actor, [{ ...EVENTS.summariesRequested, count: chosen.length }]);
      for (const { recording, policy } of batch) {
        const stillLacking = { id: recording.id, NOT: { summary: { state: { in: ["success", "pending"] } } } };
        if (await tx.db.recording.count({ where: stillLacking }))
          await queueSummary(tx, recording, policy.model, policy.name);
      }
    });
  }
  return estimate;
}
