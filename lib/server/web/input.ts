import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import type { z } from "zod";
import { decodeJson } from "@/lib/common/json";
import { formatPath, quote } from "@/lib/resources/diagnostic";
import { MAX_DEPTH } from "@/lib/resources/limits";
import { decodeText } from "@/lib/resources/text";
import { nestsDeeperThan } from "@/lib/resources/value";
import { ServiceError } from "@/lib/server/errors";

/** A name that comes several times gives a list. */
function toObject(fields: FormData | URLSearchParams): Record<string, unknown> {
  const entries = [...new Set(fields.keys())].map((name) => {
    const values = fields.getAll(name);
    return [name, values.length === 1 ? values[0] : values];
  });
  return Object.fromEntries(entries) as Record<string, unknown>;
}

/** Checks a value, a form or a query string, and names every field that is wrong. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(
    input instanceof FormData || input instanceof URLSearchParams ? toObject(input) : input,
  );
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, 20).map(({ path, message }) => {
    const field = formatPath(path.filter((step) => typeof step !== "symbol"));
    return field ? `${field}: ${message}` : message;
  });
  throw new ServiceError("invalid", problems.join("; "));
}

function inflate(body: Buffer, maxBytes: number): Promise<Buffer> {
  return promisify(gunzip)(body, { maxOutputLength: maxBytes }).catch((cause: NodeJS.ErrnoException) => {
    throw cause.code === "ERR_BUFFER_TOO_LARGE"
      ? new ServiceError("too_large", `the request's body inflates to more than ${maxBytes / 2 ** 20} MiB`)
      : new ServiceError("invalid", "the request's body is not gzip, as its Content-Encoding says", { cause });
  });
}

/** A request's body, inflated if need be, and refused as soon as it is known to be too large. */
export async function readBody(request: Request, maxBytes: number): Promise<Buffer> {
  const encoding = request.headers.get("content-encoding")?.toLowerCase() || "identity";
  if (encoding !== "identity" && encoding !== "gzip") {
    throw new ServiceError("invalid", `Content-Encoding can be gzip, but not ${quote(encoding)}`);
  }
  const tooLarge = new ServiceError("too_large", `the request's body is larger than ${maxBytes / 2 ** 20} MiB`);
  if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return encoding === "gzip" ? inflate(Buffer.concat(chunks), maxBytes) : Buffer.concat(chunks);
}

export async function readJson<Schema extends z.ZodType>(
  request: Request,
  schema: Schema,
  maxBytes = 2 ** 20,
): Promise<z.output<Schema>> {
  const { text, problem } = decodeText(await readBody(request, maxBytes));
  if (problem) throw new ServiceError("invalid", `the request's body is not JSON: ${problem.message}`);
  let value: unknown;
  try {
    value = decodeJson(text);
  } catch (cause) {
    throw new ServiceError("invalid", "the request's body is not JSON", { cause });
  }
  if (nestsDeeperThan(value, MAX_DEPTH)) {
    throw new ServiceError("invalid", `the request's body is nested more than ${MAX_DEPTH} levels deep`);
  }
  return parseInput(schema, value);
}
