import { searchParameters } from "@/lib/server/api/recordings-api";
import { requireMightSearch, searchHits } from "@/lib/server/recordings/search";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";
import { streamOf } from "@/lib/server/web/stream";

export const GET = route(async (context, request) => {
  requireMightSearch(context);
  const { limit, ...query } = parseInput(searchParameters, request.nextUrl.searchParams);
  async function* lines(): AsyncGenerator<string> {
    for await (const hits of searchHits(context, query, limit))
      yield hits.map((hit) => `${JSON.stringify(hit)}\n`).join("");
  }
  return new Response(await streamOf(lines()), { headers: { "Content-Type": "application/x-ndjson" } });
});
