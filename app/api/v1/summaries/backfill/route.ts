import { recordingFilterSchema } from "@/lib/server/recordings/filter";
import { estimateBackfill, startBackfill } from "@/lib/server/summaries/request";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context, { nextUrl }) =>
  Response.json(await estimateBackfill(context, parseInput(recordingFilterSchema, nextUrl.searchParams))),
);

export const POST = route(async (context, { nextUrl }) =>
  Response.json(await startBackfill(context, parseInput(recordingFilterSchema, nextUrl.searchParams)), { status: 202 }),
);
