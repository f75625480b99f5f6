import type { InferenceModel } from "@/lib/resources/inference";
import { JobError } from "@/lib/server/jobs/job";
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import { ANSWER_JSON_SCHEMA, readAnswer, type Answer } from "./answer";
import { ApiFailure } from "./api-failure";
import { MAX_OUTPUT_TOKENS, openChat, type ChatRequest, type Reply } from "./chat";
import type { Prompt } from "./prompts";

/** From the strictest to none. The schema is in the prompt as well, for servers that ignore all of them. */
const FORMATS: ChatRequest["response_format"][] = [
  { type: "json_schema", json_schema: { name: "session_summary", strict: true, schema: ANSWER_JSON_SCHEMA } },
  { type: "json_object" },
  undefined,
];

/** No tokeniser packs a transcript this tightly, so a count below it means that input was dropped, as Ollama does. */
const MOST_BYTES_PER_TOKEN = 10;
const SMALLEST_CONTEXT_BYTES = 8000;

interface Dialect {
  format: number;
  limitField: "max_completion_tokens" | "max_tokens";
}

/** What each endpoint was last found to take. */
const dialects = perStore("modelDialects", () => new Map<string, Dialect>());

export type Ask = (prompt: Prompt) => Promise<Answer & { inputSeemsCut: boolean }>;

/** Gets validated answers from a model, with or without structured output. */
export async function openModel(
  store: Store,
  model: InferenceModel,
  options: Parameters<typeof openChat>[2],
): Promise<Ask> {
  const chat = await openChat(store, model, options);
  const endpoint = JSON.stringify([model.openai?.baseUrl, model.id]);

  async function send(messages: ChatRequest["messages"]): Promise<Reply> {
    const dialect: Dialect = { format: 0, limitField: "max_completion_tokens", ...dialects(store).get(endpoint) };
    for (;;) {
      try {
        const reply = await chat({
          messages,
          response_format: FORMATS[dialect.format],
          [dialect.limitField]: MAX_OUTPUT_TOKENS,
        });
        dialects(store).set(endpoint, dialect);
        return reply;
      } catch (error) {
        const remedy = error instanceof ApiFailure ? error.remedy : undefined;
        if (remedy === "plainer format" && dialect.format < FORMATS.length - 1) dialect.format++;
        else if (remedy === "max_tokens" && dialect.limitField !== remedy) dialect.limitField = remedy;
        else throw error;
      }
    }
  }

  return async ({ system, user }) => {
    const messages: ChatRequest["messages"] = [
      { role: "system", content: system },
      { role: "user", content: user },
    ];
    const { text, promptTokens } = await send(messages);
    let answer = readAnswer(text);
    if ("fault" in answer) {
      const correction = `That answer cannot be used (${answer.fault}). Answer again, with only the JSON object.`;
      messages.push({ role: "assistant", content: text || "(nothing)" }, { role: "user", content: correction });
      answer = readAnswer((await send(messages)).text);
    }
    if ("fault" in answer) throw new JobError(`the model's answer was malformed, twice: ${answer.fault}`, "never");
    const bytes = Buffer.byteLength(user.replace(/\s+/g, " "));
    const inputSeemsCut = bytes > SMALLEST_CONTEXT_BYTES && (promptTokens || Infinity) * MOST_BYTES_PER_TOKEN < bytes;
    return { ...answer, inputSeemsCut };
  };
}
