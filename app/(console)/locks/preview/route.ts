import { z } from "zod";
import { lockTargets } from "@/lib/server/api/locks-api";
import { previewLocks } from "@/lib/server/locks/impact";
import { requireMightLock } from "@/lib/server/locks/manage";
import { readJson } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) => {
  requireMightLock(context.actor);
  const { targets } = await readJson(request, z.object({ targets: lockTargets }));
  return Response.json(await previewLocks(context, targets));
});
