import { createHash } from "node:crypto";
import type { Report } from "@/lib/recording/summary";
import { quote } from "@/lib/resources/diagnostic";
import { parseInferenceModel, type InferenceModel } from "@/lib/resources/inference";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { SYSTEM } from "@/lib/server/context";
import { failOnRefusal, JobError, type JobType } from "@/lib/server/jobs/job";
import { logFault } from "@/lib/server/log";
import { toRecording } from "@/lib/server/recordings/stored";
import { loadOne } from "@/lib/server/resources/stored";
import { storable } from "@/lib/server/store/bulk";
import type { Row, Store, Transaction } from "@/lib/server/store/store";
import type { TaskRunner } from "@/lib/server/threads/off-thread";
import { withoutProviderWords } from "./api-failure";
import type { Ask } from "./ask";
import { metricsOf } from "./metrics";
import { SUMMARY_JOB, type SummaryInput } from "./queue";
import { deleteReport, successColumns, writeReport } from "./reports";
import { summarize } from "./summarize";
import { renderTranscript, type Line } from "./transcript";

const MAX_PARTS = 50;
const MAX_TRANSCRIPT_BYTES = 32 * 1024 * 1024;

export interface SummaryOptions {
  concurrency?: number;
  /** For each call to the model. */
  timeoutMs?: number;
  /** Renders transcripts, which would otherwise hold up requests. */
  thread?: TaskRunner;
}

async function finish(tx: Transaction, { id, sid, kind }: Row.Recording, data: Partial<Row.Summary>): Promise<void> {
  const { state, model, policy, reason } = await tx.db.summary.update({ where: { recordingId: id }, data });
  const facts = { sid, session_type: kind, model_name: model, policy_name: policy ?? undefined };
  // More people may read the log than the session, so nothing that the model said goes into it.
  const outcome =
    state === "success"
      ? { ...EVENTS.summarized, success: true }
      : { ...EVENTS.summaryFailed, success: false, error: withoutProviderWords(reason ?? "") };
  await recordEvents(tx, SYSTEM, [{ ...outcome, ...facts }]);
}

export function summaryJob(
  store: Store,
  { concurrency = 150, timeoutMs = 180_000, thread }: SummaryOptions = {},
): JobType {
  const { started, failed, running } = metricsOf(store);
  /** By session, until its job ends: a retry neither counts as a new summary nor pays again for finished parts. */
  const progress = new Map<string, Map<string, Awaited<ReturnType<Ask>>>>();

  async function linesOf(
    { storageUri, key }: Row.Recording,
    model: InferenceModel,
    signal: AbortSignal,
  ): Promise<Line[]> {
    const maxBytes = Math.min(model.maxSessionBytes * (model.inParts ? MAX_PARTS : 1), MAX_TRANSCRIPT_BYTES);
    const input = { storageUri, key, maxBytes };
    const lines = await (thread
      ? (thread.run("renderTranscript", input, signal) as Promise<Line[] | undefined>)
      : renderTranscript(store, input));
    if (!lines) throw new JobError(`session transcript exceeds maximum length of ${maxBytes} bytes`, "never");
    if (lines.length === 0) throw new JobError("the recording holds no output and no query to summarise", "never");
    return lines;
  }

  async function write(row: Row.Recording, modelName: string, signal: AbortSignal): Promise<Report> {
    const stored = await loadOne(store, "inference_model", modelName);
    if (!stored) throw new JobError(`the inference_model ${quote(modelName)} does not exist`, "never");
    const model = parseInferenceModel(stored.value);
    const ask = await (await import("./ask")).openModel(store, model, { timeoutMs, signal });
    const answers = progress.get(row.sid)!;
    const askOnce: Ask = async (prompt) => {
      const key = createHash("sha256")
        .update(JSON.stringify([model.name, model.id, prompt]))
        .digest("hex");
      if (!answers.has(key)) answers.set(key, await ask(prompt));
      return answers.get(key)!;
    };
    return summarize(askOnce, model, toRecording(row), await linesOf(row, model, signal));
  }

  return {
    name: SUMMARY_JOB,
    concurrency,
    timeoutMs: 2 * 60 * 60_000,
    maxAttempts: 5,
    reasonToLog: withoutProviderWords,

    async run(_, { key: sid, input }, signal) {
      const { model } = input as SummaryInput;
      const row = await store.db.recording.findFirst({ where: { sid, summary: { state: "pending" } } });
      if (!row) return void progress.delete(sid);
      if (!progress.has(sid)) {
        progress.set(sid, new Map());
        started.labels(model).inc();
      }
      running.labels(model).inc();
      try {
        const report = await write(row, model, signal);
        signal.throwIfAborted();
        const encrypted = await writeReport(store, row, report);
        progress.delete(sid);
        return async (tx) => {
          const now = await tx.db.recording.findFirst({ where: { id: row.id, summary: { isNot: null } } });
          if (now) await finish(tx, now, { ...successColumns(report, now), encrypted, sample: false });
          else tx.afterCommit(() => void deleteReport(store, sid).catch(logFault));
        };
      } catch (error) {
        failOnRefusal(error);
      } finally {
        running.labels(model).dec();
      }
    },

    async giveUp(tx, { key: sid, input }, reason) {
      progress.delete(sid);
      const row = await tx.db.recording.findFirst({ where: { sid, summary: { state: "pending" } } });
      if (!row) return;
      await finish(tx, row, { state: "error", reason: storable(reason), finishedAt: new Date() });
      tx.afterCommit(() => failed.labels((input as SummaryInput).model).inc());
    },
  };
}
