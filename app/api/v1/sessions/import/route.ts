import { importParameters } from "@/lib/server/api/recordings-api";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { importUpload } from "@/lib/server/recordings/upload";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) => {
  requireMightBeAllowed(context.actor, "create", "session");
  const { name, member } = parseInput(importParameters, request.nextUrl.searchParams);
  const members = [member].flat().map((text) => ({ size: parseInt(text), name: text.slice(text.indexOf(":") + 1) }));
  const outcome = await importUpload(context, request.body?.values({ preventCancel: true }) ?? [], { name, members });
  return Response.json(outcome, { status: outcome.status === "new" ? 201 : 200 });
});
