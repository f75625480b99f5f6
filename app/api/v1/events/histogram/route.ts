import { filterSchema } from "@/lib/audit/filter";
import { eventHistogram } from "@/lib/server/audit/histogram";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context, request) => {
  const filter = parseInput(filterSchema, request.nextUrl.searchParams);
  return Response.json(await eventHistogram(context, filter, request.signal));
});
