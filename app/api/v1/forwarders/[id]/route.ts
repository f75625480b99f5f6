import { reportSchema } from "@/lib/forwarder/report";
import { forwarderPath } from "@/lib/server/api/forwarders-api";
import { requireMayForward, saveReport } from "@/lib/server/forwarders/status";
import { parseInput, readJson } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const PUT = route<{ id: string }>(async (context, request, params) => {
  requireMayForward(context.actor);
  await saveReport(context, parseInput(forwarderPath, params).id, await readJson(request, reportSchema));
  return Response.json({ user: context.actor.name });
});
