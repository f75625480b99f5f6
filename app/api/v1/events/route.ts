import { searchQuery } from "@/lib/server/api/events-api";
import { importEvents } from "@/lib/server/audit/import";
import { searchEvents } from "@/lib/server/audit/search";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context, request) => {
  const { order, cursor, until, limit, ...filter } = parseInput(searchQuery, request.nextUrl.searchParams);
  const page = await searchEvents(context, filter, { order, cursor, until, limit });
  // Spliced in as text, so that each event goes out exactly as it came in.
  const events = page.rows.map(({ body }) => body).join(",\n");
  const json = `{"events":[${events}],"cursor":${JSON.stringify(page.cursor ?? null)},"has_more":${page.hasMore}}`;
  return new Response(json, { headers: { "Content-Type": "application/json" } });
});

export const POST = route(async (context, request) => {
  const body = request.body ?? new Blob().stream();
  const report = await importEvents(context, body.values({ preventCancel: true }));
  const [first] = report.problems;
  if (!first || report.added + report.duplicates > 0) return Response.json(report);
  const error = { code: "invalid", message: `there is no event in this; line ${first.line}: ${first.problem}` };
  return Response.json({ error, ...report }, { status: 400 });
});
