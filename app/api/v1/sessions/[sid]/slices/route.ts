import type { NextRequest } from "next/server";
import { TICKET_PREFIX } from "@/lib/recording/upload-protocol";
import { sliceParameters } from "@/lib/server/api/sessions-api";
import { appendByTicket, appendSlice, type Slice } from "@/lib/server/recordings/uploads/append";
import { eventOfChunk, eventsOfParts, MAX_SLICE_BYTES, sliceSchema } from "@/lib/server/recordings/uploads/incoming";
import { requireMightRecord } from "@/lib/server/recordings/uploads/rights";
import { getRuntime } from "@/lib/server/runtime";
import { bearerToken } from "@/lib/server/web/identity";
import { parseInput, readBody, readJson } from "@/lib/server/web/input";
import { errorResponse, route } from "@/lib/server/web/route";

async function readSlice(request: NextRequest): Promise<Slice> {
  const { last } = parseInput(sliceParameters, request.nextUrl.searchParams);
  if (request.headers.get("content-type") === "application/octet-stream") {
    return { batches: eventsOfParts(getRuntime().store, await readBody(request, MAX_SLICE_BYTES)), last };
  }
  const { chunks } = await readJson(request, sliceSchema, MAX_SLICE_BYTES);
  return { batches: [chunks.map(eventOfChunk)], last };
}

const byToken = route<{ sid: string }>(async (context, request, { sid }) => {
  requireMightRecord(context.actor);
  return Response.json(await appendSlice(context, sid, await readSlice(request)));
});

export const POST: typeof byToken = async (request, segment) => {
  const ticket = bearerToken(request.headers);
  if (!ticket?.startsWith(TICKET_PREFIX)) return byToken(request, segment);
  const { sid } = await segment.params;
  return appendByTicket(getRuntime().store, sid, ticket, () => readSlice(request)).then(
    (receipt) => Response.json(receipt),
    errorResponse,
  );
};
