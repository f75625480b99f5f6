import { z } from "zod";
import { RISK_LEVELS, type Summary } from "@/lib/recording/summary";
import { recordingFilterSchema } from "@/lib/server/recordings/filter";
import { content, jsonSchema, parametersOf, responses, type ApiDescription } from "./openapi-parts";
import { SID } from "./recordings-api";

const STATES = {
  pending: "SUMMARY_STATE_PENDING",
  success: "SUMMARY_STATE_SUCCESS",
  error: "SUMMARY_STATE_ERROR",
  no_policy: "SUMMARY_STATE_NO_INFERENCE_POLICY",
} as const;

const summaryMessage = z.object({
  session_id: z.string(),
  state: z.enum(STATES),
  reason: z.string().optional().describe("Why it waits, why it failed, or why no policy matched"),
  error_message: z.string().optional(),
  policy_name: z.string().optional(),
  model_name: z.string().optional(),
  inference_started_at: z.iso.datetime().optional(),
  inference_finished_at: z.iso.datetime().optional(),
  content: z
    .string()
    .describe("Markdown that a model wrote. Unless the state is success, it is empty or from an earlier run"),
  title: z.string().optional(),
  risk_level: z.enum(RISK_LEVELS).optional(),
  needs_review: z.boolean().optional(),
  timeline: z.array(
    z.object({ title: z.string(), quote: z.string(), verified: z.boolean(), ms: z.number().optional() }),
  ),
  notes: z.array(z.string()),
  sample: z.boolean(),
});

export type SummaryMessage = z.output<typeof summaryMessage>;

/** With Teleport's names, for the fields that it has. */
export function toSummaryMessage({ report, ...summary }: Summary): SummaryMessage {
  return {
    session_id: summary.sid,
    state: STATES[summary.state],
    reason: summary.reason,
    error_message: summary.state === "error" ? summary.reason : undefined,
    policy_name: summary.policy,
    model_name: summary.model,
    inference_started_at: summary.startedAt?.toISOString(),
    inference_finished_at: summary.finishedAt?.toISOString(),
    title: report?.title,
    risk_level: report?.risk,
    needs_review: report?.needsReview,
    content: report?.content ?? "",
    timeline: report?.timeline.map((entry) => ({ ...entry, verified: entry.ms !== undefined })) ?? [],
    notes: report?.notes ?? [],
    sample: summary.sample,
  };
}

export const summarizeParameters = z.object({
  model: z.string().optional().describe("An inference_model to use, whatever the policies say"),
});

const SUMMARY = { description: "The summary and its state", ...content(jsonSchema(summaryMessage)) };
const backfill = z.object({
  models: z.array(
    z.object({ model: z.string(), recordings: z.int(), tokens: z.number(), dailyBudget: z.number().optional() }),
  ),
  unmatched: z.int(),
  more: z.boolean(),
});
const BACKFILL = { description: "The recordings and estimated tokens, by model", ...content(jsonSchema(backfill)) };

export const SUMMARIES_API: ApiDescription = {
  paths: {
    "/api/v1/sessions/{sid}/summary": {
      parameters: SID,
      get: { operationId: "getSummary", summary: "A recording's summary.", responses: responses({ 200: SUMMARY }) },
      post: {
        operationId: "requestSummary",
        summary: "Summarise a recording now, or again.",
        parameters: parametersOf("query", summarizeParameters),
        responses: responses({ 202: SUMMARY }),
      },
    },
    "/api/v1/summaries/backfill": {
      parameters: parametersOf("query", recordingFilterSchema),
      get: {
        operationId: "estimateBackfill",
        summary: "Estimate a backfill.",
        responses: responses({ 200: BACKFILL }),
      },
      post: {
        operationId: "startBackfill",
        summary: "Summarise the recordings that have no summary.",
        responses: responses({ 202: BACKFILL }),
      },
    },
    "/api/v1/summaries/models/{name}/test": {
      parameters: parametersOf("path", z.object({ name: z.string() })),
      post: {
        operationId: "testModel",
        summary: "Have a model summarise two made-up lines.",
        responses: responses({
          200: {
            description: "How it went",
            ...content(jsonSchema(z.object({ ok: z.boolean(), message: z.string() }))),
          },
        }),
      },
    },
  },
};
