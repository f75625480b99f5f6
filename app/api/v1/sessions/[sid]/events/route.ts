import { asBuffer } from "@/lib/recording/byte-reader";
import { eventToJson } from "@/lib/recording/event-json";
import { isPrint, type SessionEvent } from "@/lib/recording/event";
import { eventsParameters } from "@/lib/server/api/sessions-api";
import { readSessionEvents } from "@/lib/server/recordings/session-reads";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

function chunkJson(event: SessionEvent): string {
  if (!isPrint(event)) return eventToJson(event);
  return JSON.stringify({ ...event, output: undefined, data: asBuffer(event.output).toString("base64") });
}

export const GET = route<{ sid: string }>(async (context, request, { sid }) => {
  const { data, wait_ms, ...query } = parseInput(eventsParameters, request.nextUrl.searchParams);
  const waiting = { untilMs: Date.now() + wait_ms, signal: request.signal };
  const { events, more, live } = await readSessionEvents(context, sid, { ...query, withOutput: data }, waiting);
  const body = `{"events":[${events.map(chunkJson).join(",")}],"more":${more},"live":${live}}`;
  return new Response(body, { headers: { "Content-Type": "application/json" } });
});
