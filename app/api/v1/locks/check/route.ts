import { checkRequest } from "@/lib/server/api/locks-api";
import { checkLocks, requireAllLocks } from "@/lib/server/locks/check";
import { readJson } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) => {
  requireAllLocks(context.actor);
  return Response.json(await checkLocks(context, await readJson(request, checkRequest)));
});
