import { z } from "zod";
import { TARGET_FIELDS } from "@/lib/resources/lock";
import { knownValues } from "@/lib/server/locks/known";
import { requireMightLock } from "@/lib/server/locks/manage";
import { parseInput } from "@/lib/server/web/input";
import { largeJson } from "@/lib/server/web/large-json";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context, request) => {
  requireMightLock(context.actor);
  const { field } = parseInput(z.object({ field: z.enum(TARGET_FIELDS) }), request.nextUrl.searchParams);
  return largeJson(request, await knownValues(context, field));
});
