import { z } from "zod";
import { decodeJson, tryParseJson } from "@/lib/common/json";
import { RISK_LEVELS } from "@/lib/recording/summary";

const MAX_TITLE_LENGTH = 200;
const MAX_ENTRIES = 50;

const title = z
  .string()
  .overwrite((text) =>
    text
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .slice(0, MAX_TITLE_LENGTH),
  )
  .refine(Boolean, "must not be empty");

const answerSchema = z.object({
  title: title.describe("What was done, in at most ten words"),
  summary: z.string().trim().refine(Boolean, "must not be empty").describe("A short account in Markdown"),
  risk_level: z.preprocess((level) => (typeof level === "string" ? level.toLowerCase() : level), z.enum(RISK_LEVELS)),
  needs_review: z.boolean().describe("Whether a person should watch this session"),
  timeline: z
    .array(
      z.object({
        time: z.string().catch("").describe("The time in front of the quoted line, such as 1:05"),
        title: title.describe("What happened then"),
        quote: z.string().describe("A short piece of one line of the transcript, copied exactly"),
      }),
    )
    .overwrite((entries) => entries.slice(0, MAX_ENTRIES)),
});

export type Answer = z.output<typeof answerSchema>;

/** Within what strict structured output takes: every field required, no others, and no defaults. */
export const ANSWER_JSON_SCHEMA = decodeJson(
  JSON.stringify(z.toJSONSchema(answerSchema), (key, value) =>
    key === "$schema" || key === "default" ? undefined : value,
  ),
) as Record<string, unknown>;

/** Finds the object among a model's thinking, fences and chatter. The fault repeats nothing that the model wrote. */
export function readAnswer(reply: string): Answer | { fault: string } {
  const text = reply.replace(/^\s*<think>[^]*?<\/think>/, "");
  const candidates = [
    text,
    /^```(?:json)?[ \t\r]*\n([^]*?)\n```/m.exec(text)?.[1] ?? "",
    text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1),
  ];
  const value = candidates.map(tryParseJson).find((found) => found !== undefined);
  if (value === undefined) return { fault: "it is not JSON" };
  const result = answerSchema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, 3)
    .map(({ path, message }) => `${path.join(".") || "the answer"}: ${message}`);
  return { fault: faults.join("; ") };
}
