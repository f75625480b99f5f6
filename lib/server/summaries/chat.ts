/** One call to a server that speaks OpenAI's chat completions, counted and within the budget. */
import OpenAI, { APIError } from "openai";
import { z } from "zod";
import { rootCause } from "@/lib/client/api-client";
import { quote } from "@/lib/resources/diagnostic";
import type { InferenceModel } from "@/lib/resources/inference";
import { JobError } from "@/lib/server/jobs/job";
import { readSecret } from "@/lib/server/secrets/vault";
import { outageIn } from "@/lib/server/store/outage";
import type { Store } from "@/lib/server/store/store";
import { describeRefusal, withoutKey } from "./api-failure";
import { MASK } from "./mask";
import { metricsOf } from "./metrics";
import { estimateTokens, reserveTokens } from "./usage";

export const MAX_OUTPUT_TOKENS = 4000;
const MAX_REPLY_BYTES = 1024 * 1024;
/** Ollama takes any key, and a word such as "ollama" is not worth cutting out of a summary. */
const SHORTEST_REAL_KEY = 12;

export type ChatRequest = Omit<OpenAI.ChatCompletionCreateParamsNonStreaming, "model" | "temperature">;

export interface Reply {
  text: string;
  promptTokens?: number;
}

export type Chat = (request: ChatRequest) => Promise<Reply>;

const count = z.int().nonnegative().optional().catch(undefined);
const completionSchema = z.object({
  choices: z
    .array(
      z.object({
        finish_reason: z.string().nullish(),
        message: z.object({ content: z.string().nullish(), refusal: z.string().nullish() }).nullish(),
      }),
    )
    .nullish(),
  usage: z.object({ prompt_tokens: count, completion_tokens: count, total_tokens: count }).nullish().catch(undefined),
});

/** Follows no redirect, which would take the transcript somewhere that nobody configured. */
const boundedFetch: typeof fetch = async (url, init) => {
  const response = await fetch(url, { ...init, redirect: "manual" });
  let bytes = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      if ((bytes += chunk.length) > MAX_REPLY_BYTES) throw new JobError("the model's reply is over 1 MiB", "never");
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(limit), response);
};

function textOf({ choices }: z.output<typeof completionSchema>, key: string): string {
  if (!choices?.[0]) throw new JobError("model returned no choices", "never");
  const { finish_reason: reason, message } = choices[0];
  if (reason === "length") throw new JobError("model response length limit exceeded", "never");
  if (reason !== "stop")
    throw new JobError(`model returned unexpected finish reason: ${quote(withoutKey(reason ?? "", key))}`, "never");
  if (message?.refusal) throw new JobError("the model refused to answer", "never");
  const text = message?.content ?? "";
  return key.length < SHORTEST_REAL_KEY ? text : text.replaceAll(key, MASK);
}

async function keyOf(store: Store, { name, openai }: InferenceModel): Promise<string> {
  if (!openai) throw new JobError(`${quote(name)} is a Bedrock model, and those are not run here`, "never");
  if (!openai.secretName) throw new JobError(`the model ${quote(name)} has no api_key_secret_ref`, "never");
  const secret = `the inference_secret ${quote(openai.secretName)}`;
  const key = (await readSecret(store, { owner: `inference_secret/${openai.secretName}`, name: "spec.value" }))?.trim();
  if (key === undefined) throw new JobError(`${secret} does not exist`, "never");
  if (!/^[ -~]+$/.test(key)) throw new JobError(`${secret} holds characters that no API key has`, "never");
  return key;
}

/** Every failure is a `JobError` whose message is free of the key. Retrying is left to the job, which is durable. */
export async function openChat(
  store: Store,
  model: InferenceModel,
  { timeoutMs, signal }: { timeoutMs: number; signal?: AbortSignal },
): Promise<Chat> {
  const key = await keyOf(store, model);
  const { baseUrl: baseURL, temperature } = model.openai!;
  const { requests, inFlight, apiErrors } = metricsOf(store);
  // The client would add headers from the OPENAI_* variables of the server, which are not for a configured host.
  const headers = { Authorization: `Bearer ${key}`, "Content-Type": "application/json", Accept: "application/json" };
  const client = new OpenAI({
    apiKey: key,
    baseURL,
    maxRetries: 0,
    timeout: 2 * timeoutMs,
    logLevel: "off",
    fetch: (url, init) => boundedFetch(url, { ...init, headers }),
  });

  function describe(error: unknown, timedOut: boolean): JobError {
    if (timedOut) return new JobError(`the model did not answer within ${timeoutMs / 1000} s`, "later");
    if (error instanceof JobError) return error;
    if (error instanceof APIError && error.status) return describeRefusal(error, key);
    if (error instanceof SyntaxError || error instanceof z.ZodError)
      return new JobError("the reply is not a chat completion; check base_url", "later");
    return new JobError(`the connection to the provider failed: ${withoutKey(rootCause(error), key)}`, "later");
  }

  return async (request) => {
    signal?.throwIfAborted();
    const inputTokens = estimateTokens(Buffer.byteLength(JSON.stringify(request.messages)));
    const settle = await reserveTokens(store, model, inputTokens + MAX_OUTPUT_TOKENS, timeoutMs);
    // The client's own timeout ends with the headers, and a body can hang too.
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), timeoutMs);
    let used = 0;
    requests.labels(model.name).inc();
    inFlight.labels(model.name).inc();
    try {
      const options = { signal: AbortSignal.any([deadline.signal, ...(signal ? [signal] : [])]) };
      const completion = await client.chat.completions
        .create({ ...request, model: model.id, temperature }, options)
        .then((reply) => completionSchema.parse(reply))
        .catch((error: unknown) => {
          // The provider may well charge for a call that was given up on.
          if (options.signal.aborted) used = inputTokens;
          signal?.throwIfAborted();
          const code = error instanceof APIError ? withoutKey(String(error.code ?? ""), key).slice(0, 64) : "";
          apiErrors.labels(model.name, code).inc();
          throw describe(error, deadline.signal.aborted);
        });
      const {
        prompt_tokens: promptTokens,
        completion_tokens: outputTokens,
        total_tokens: total,
      } = completion.usage ?? {};
      used =
        total || (promptTokens || inputTokens) + (outputTokens ?? estimateTokens(JSON.stringify(completion).length));
      return { text: textOf(completion, key), promptTokens };
    } finally {
      clearTimeout(timer);
      inFlight.labels(model.name).dec();
      // A reply that is paid for is worth more than its exact count. What stays reserved counts as used.
      if (!store.closing.aborted) await settle(used).catch((error) => outageIn(error) ?? Promise.reject(error));
    }
  };
}
