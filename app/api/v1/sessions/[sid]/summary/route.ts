import { summarizeParameters, toSummaryMessage } from "@/lib/server/api/summaries-api";
import { getSummary } from "@/lib/server/summaries/read";
import { requestSummary } from "@/lib/server/summaries/request";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route<{ sid: string }>(async (context, _, { sid }) =>
  Response.json(toSummaryMessage(await getSummary(context, sid))),
);

export const POST = route<{ sid: string }>(async (context, request, { sid }) => {
  await requestSummary(context, sid, parseInput(summarizeParameters, request.nextUrl.searchParams).model);
  return Response.json(toSummaryMessage(await getSummary(context, sid)), { status: 202 });
});
