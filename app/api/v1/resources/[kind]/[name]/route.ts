import { matchedRevision, readResourceBody, resourceResponse } from "@/lib/server/api/resource-messages";
import { putQuery, readQuery } from "@/lib/server/api/resources-api";
import { ServiceError } from "@/lib/server/errors";
import { requireMightWrite } from "@/lib/server/resources/plan";
import { getResource } from "@/lib/server/resources/queries";
import { kindHandler } from "@/lib/server/resources/registry";
import { revisionIn } from "@/lib/server/resources/revisions";
import { deleteResource, saveResource } from "@/lib/server/resources/save";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

interface Params {
  kind: string;
  name: string;
}

export const GET = route<Params>(async (context, request, { kind, name }) => {
  const query = parseInput(readQuery, request.nextUrl.searchParams);
  return resourceResponse(context, request, await getResource(context, kind, name), query);
});

export const PUT = route<Params>(async (context, request, params) => {
  const { kind } = kindHandler(params.kind);
  requireMightWrite(context.actor, kind);
  const { force } = parseInput(putQuery, request.nextUrl.searchParams);
  const [document, ...others] = (await readResourceBody(request)).resources;
  if (!document || others.length > 0)
    throw new ServiceError("invalid", "send one resource, or POST to /api/v1/resources");

  const mustBeNew = request.headers.get("if-none-match") === "*";
  const revision = mustBeNew ? null : (matchedRevision(request) ?? (force ? undefined : revisionIn(document.value)));
  const mustExist = request.headers.get("if-match") === "*";
  const { value, text } = document;
  const { status, stored } = await saveResource(
    context,
    { kind, name: params.name, value, text },
    { revision, mustExist },
  );
  return resourceResponse(context, request, stored, {}, { status: status === "new" ? 201 : 200 });
});

export const DELETE = route<Params>(async (context, request, { kind, name }) => {
  await deleteResource(context, kind, name, { revision: matchedRevision(request) });
  return new Response(null, { status: 204 });
});
