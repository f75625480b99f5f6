/** Resources in HTTP requests and responses. */
import type { z } from "zod";
import { toJson } from "@/lib/resources/json";
import { readResourcesOrThrow, type ReadResult } from "@/lib/resources/read";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { exportResources, revealSecrets } from "@/lib/server/resources/export";
import { withRevision } from "@/lib/server/resources/revisions";
import type { StoredResource } from "@/lib/server/resources/stored";
import { readBody } from "@/lib/server/web/input";
import type { readQuery } from "./resources-api";

const MAX_BODY_BYTES = 64 * 2 ** 20;

export async function readResourceBody(request: Request): Promise<ReadResult> {
  const result = readResourcesOrThrow(await readBody(request, MAX_BODY_BYTES));
  if (result.resources.length === 0) throw new ServiceError("invalid", "the request's body holds no resource");
  return result;
}

/** The revision in `If-Match`. A proxy that compresses may have marked it as weak. */
export function matchedRevision({ headers }: Request): string | undefined {
  const tag = headers.get("if-match");
  return tag === null || tag === "*" ? undefined : tag.replace(/^(?:W\/)?"(.*)"$/, "$1");
}

/** One resource is a JSON object with an ETag, and a list is an array. */
export async function resourceResponse(
  context: Context,
  request: Request,
  found: StoredResource | StoredResource[],
  query: Partial<z.output<typeof readQuery>>,
  init: { status?: number; headers?: Record<string, string> } = {},
): Promise<Response> {
  const { format = request.headers.get("accept")?.includes("yaml") ? "yaml" : "json", revisions = true } = query;
  const resources = query.with_secrets ? await revealSecrets(context, [found].flat()) : [found].flat();
  const shown = resources.map(({ value, revision }) => ({ value: revisions ? withRevision(value, revision) : value }));

  const single = !Array.isArray(found);
  const body = single && format === "json" ? `${toJson(shown[0]?.value, 4)}\n` : exportResources(shown, format);
  const headers = {
    "Content-Type": `application/${format}; charset=utf-8`,
    ...(single && { ETag: `"${found.revision}"` }),
  };
  return new Response(body, { status: init.status, headers: { ...headers, ...init.headers } });
}
