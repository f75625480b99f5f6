import { exportQuery } from "@/lib/server/api/events-api";
import { exportEvents } from "@/lib/server/audit/export";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";
import { streamOf } from "@/lib/server/web/stream";

const CONTENT_TYPES = { jsonl: "application/x-ndjson", csv: "text/csv; charset=utf-8" };

export const GET = route(async (context, request) => {
  const { format, order, ...filter } = parseInput(exportQuery, request.nextUrl.searchParams);
  return new Response(await streamOf(exportEvents(context, filter, { format, order })), {
    headers: {
      "Content-Type": CONTENT_TYPES[format],
      "Content-Disposition": `attachment; filename="audit-log.${format}"`,
    },
  });
});
