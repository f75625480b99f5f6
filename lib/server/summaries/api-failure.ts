import type { APIError } from "openai";
import { retryAfterMs } from "@/lib/client/retry-after";
import { DAY_MS } from "@/lib/common/time";
import { JobError } from "@/lib/server/jobs/job";
import { MASK, maskSecrets } from "./mask";

const LONGEST_WAIT_MS = DAY_MS;
const MAX_MESSAGE_LENGTH = 300;
const MAX_TEXT_READ = 4096;
/** A shorter key is a placeholder, and masking it would only riddle the message. */
const SHORTEST_KEY_MASKED = 4;

/** A call that the provider refused. `remedy` is what would have to change in the request. */
export class ApiFailure extends JobError {
  constructor(
    message: string,
    retry: JobError["retry"],
    readonly remedy?: "less input" | "plainer format" | "max_tokens",
  ) {
    super(message, retry);
  }
}

/** A provider's words may repeat the key, whole or with its middle starred out. */
export function withoutKey(text: string, key: string): string {
  const start = text.slice(0, MAX_TEXT_READ);
  const masked = maskSecrets(key.length < SHORTEST_KEY_MASKED ? start : start.replaceAll(key, MASK)).replace(
    /\S*(\*{3}|\.{3}\w)\S*/g,
    MASK,
  );
  return masked.replace(/[\s\p{Cc}]+/gu, " ").slice(0, MAX_MESSAGE_LENGTH);
}

function retryTime(headers: Headers | undefined): Date | "later" {
  const exactMs = parseFloat(headers?.get("retry-after-ms") ?? "");
  const waitMs = exactMs >= 0 ? exactMs : retryAfterMs(headers?.get("retry-after"));
  return waitMs === undefined ? "later" : new Date(Date.now() + Math.min(waitMs, LONGEST_WAIT_MS));
}

/** A reason without what the provider said, which may repeat some of the transcript. */
export function withoutProviderWords(reason: string): string {
  return reason.replace(/\): [^]*/, ")");
}

export function describeRefusal({ status = 0, code, type, param, headers, error }: APIError, key: string): ApiFailure {
  // Without an error in JSON, the body is some gateway's page.
  const words = typeof error === "string" ? error : String((error as { message?: unknown } | undefined)?.message ?? "");
  const label = withoutKey([status, code !== String(status) && code].filter(Boolean).join(" "), key);
  const told = `(${label})${words && `: ${withoutKey(words, key)}`}`;

  if (status === 401) return new ApiFailure(`the provider refused the API key (${label})`, "never");
  if (status < 400)
    return new ApiFailure(`the provider redirects (${label}); give base_url its final address`, "never");
  if ([code, type].includes("insufficient_quota"))
    return new ApiFailure(`the provider's quota is exhausted ${told}`, "never");
  if (
    status === 413 ||
    /context_length_exceeded|maximum context length|ContextWindowExceeded|context size/i.test(`${code} ${words}`)
  ) {
    const advice = "lower max_session_length_bytes, or summarise in parts";
    return new ApiFailure(`the transcript does not fit the model's context; ${advice} ${told}`, "never", "less input");
  }
  if (status === 404) return new ApiFailure(`no such model, or base_url lacks its /v1 ${told}`, "never");

  const message = `the provider answered with an error ${told}`;
  const isBadRequest = [400, 422, 501].includes(status);
  if (isBadRequest && /max_completion_tokens/.test(`${param} ${words}`))
    return new ApiFailure(message, "never", "max_tokens");
  if (/response_format|json_schema|json_object/.test(`${param} ${words}`) || (isBadRequest && !param))
    return new ApiFailure(message, "never", "plainer format");
  const advised = headers?.get("x-should-retry");
  const passes = advised ? advised === "true" : [408, 409, 429].includes(status) || status >= 500;
  return new ApiFailure(message, passes ? retryTime(headers) : "never");
}
