import { parseInferenceModel } from "@/lib/resources/inference";
import { requireMightBeAllowed, requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { JobError } from "@/lib/server/jobs/job";
import { getResource } from "@/lib/server/resources/queries";
import { openModel } from "./ask";
import { transcriptPrompt } from "./prompts";
import { formatLines } from "./transcript";

const TIMEOUT_MS = 60_000;

export interface ConnectionTest {
  ok: boolean;
  message: string;
}

/** Has the model summarise two made-up lines, which tries the address, the key, the model and its answers alike. */
export async function testConnection(context: Context, name: string): Promise<ConnectionTest> {
  requireMightBeAllowed(context.actor, "update", "inference_model");
  const { value } = await getResource(context, "inference_model", name);
  requirePermission(context.actor, "update", "inference_model", { resource: value });
  const model = parseInferenceModel(value);
  const transcript = formatLines(["$ whoami", "test"].map((text) => ({ ms: 0, text })));
  const startMs = Date.now();
  try {
    const ask = await openModel(context.store, model, { timeoutMs: TIMEOUT_MS });
    await ask(transcriptPrompt({ kind: "ssh", user: "test", target: "test", session: {} }, transcript, false));
    return { ok: true, message: `${model.id} gave a valid answer in ${Date.now() - startMs} ms` };
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    return { ok: false, message: error.message };
  }
}
