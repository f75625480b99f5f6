import { createRequest } from "@/lib/server/api/locks-api";
import { requireMightLock } from "@/lib/server/locks/manage";
import { quickLock } from "@/lib/server/locks/quick-lock";
import { readJson } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) => {
  requireMightLock(context.actor);
  return Response.json(await quickLock(context, await readJson(request, createRequest)), { status: 201 });
});
