import { readResourceBody } from "@/lib/server/api/resource-messages";
import { importQuery } from "@/lib/server/api/resources-api";
import { importResources, previewImport, requireMightImport } from "@/lib/server/resources/import";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) => {
  requireMightImport(context.actor);
  const query = parseInput(importQuery, request.nextUrl.searchParams);
  const { resources, diagnostics } = await readResourceBody(request);
  const entries = query.dry_run
    ? (await previewImport(context, resources)).entries
    : await importResources(context, resources, { overwrite: query.force });
  return Response.json({
    resources: entries.map(({ kind, name, status }) => ({ kind, name, status })),
    warnings: diagnostics,
  });
});
