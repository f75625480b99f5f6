"use server";

import { z } from "zod";
import { recordingFilterSchema } from "@/lib/server/recordings/filter";
import { previewPolicy } from "@/lib/server/summaries/preview";
import { estimateBackfill, requestSummary, startBackfill } from "@/lib/server/summaries/request";
import { saveForm } from "@/lib/server/summaries/setup";
import { testConnection } from "@/lib/server/summaries/test-connection";
import { action } from "@/lib/server/web/action";

const range = recordingFilterSchema.pick({ from: true, to: true });
const field = z.object({ path: z.array(z.string()), value: z.union([z.string(), z.number(), z.array(z.string())]) });

export const saveInferenceForm = action(
  z.object({
    kind: z.enum(["inference_model", "inference_secret", "inference_policy"]),
    name: z.string(),
    revision: z.string().nullable(),
    fields: z.array(field),
  }),
  saveForm,
);

export const previewInferencePolicy = action(
  z.object({ name: z.string(), kinds: z.array(z.string()), filter: z.string() }),
  previewPolicy,
);

export const testModel = action(z.object({ name: z.string() }), (context, { name }) => testConnection(context, name));

export const summarizeRecording = action(
  z.object({ sid: z.string(), model: z.string().optional() }),
  (context, { sid, model }) => requestSummary(context, sid, model),
);

export const estimateSummaries = action(range, estimateBackfill);

export const backfillSummaries = action(range, startBackfill);
