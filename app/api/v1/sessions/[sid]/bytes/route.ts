import { bytesParameters } from "@/lib/server/api/sessions-api";
import { readSessionBytes } from "@/lib/server/recordings/session-reads";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route<{ sid: string }>(async (context, request, { sid }) => {
  const bytes = await readSessionBytes(context, sid, parseInput(bytesParameters, request.nextUrl.searchParams));
  return new Response(new Uint8Array(bytes), { headers: { "Content-Type": "application/octet-stream" } });
});
