import { trackerRequest } from "@/lib/server/api/sessions-api";
import { requireMightRecord } from "@/lib/server/recordings/uploads/rights";
import { trackSession } from "@/lib/server/recordings/uploads/tracker";
import { readJson } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const PUT = route<{ sid: string }>(async (context, request, { sid }) => {
  requireMightRecord(context.actor);
  const { start } = await readJson(request, trackerRequest);
  return Response.json(await trackSession(context, sid, start));
});
