import { resourceResponse } from "@/lib/server/api/resource-messages";
import { listQuery } from "@/lib/server/api/resources-api";
import { listResources } from "@/lib/server/resources/queries";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route<{ kind: string }>(async (context, request, { kind }) => {
  const query = parseInput(listQuery, request.nextUrl.searchParams);
  const { items, total } = await listResources(context, kind, { ...query, sort: "name" });
  return resourceResponse(context, request, items, query, { headers: { "X-Total-Count": String(total) } });
});
