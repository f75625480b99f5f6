import type { z } from "zod";
import { formatPath } from "@/lib/resources/diagnostic";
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

/** A request's body, refused as soon as it is known to be too large. */
export async function readBody(request: Request, maxBytes: number): Promise<Buffer> {
  const tooLarge = new ServiceError("too_large", `the request's body is larger than ${maxBytes / 2 ** 20} MiB`);
  if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readJson<Schema extends z.ZodType>(
  request: Request,
  schema: Schema,
  maxBytes = 2 ** 20,
): Promise<z.output<Schema>> {
  const text = new TextDecoder().decode(await readBody(request, maxBytes));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new ServiceError("invalid", "the request's body is not JSON", { cause });
  }
  return parseInput(schema, value);
}
