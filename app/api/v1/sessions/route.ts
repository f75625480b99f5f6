import { listParameters } from "@/lib/server/api/sessions-api";
import { listRecordings } from "@/lib/server/recordings/list";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context, request) => {
  const { offset, limit, ...filter } = parseInput(listParameters, request.nextUrl.searchParams);
  return Response.json(await listRecordings(context, filter, { offset, limit }));
});
