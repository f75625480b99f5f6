import { getSegment } from "@/lib/server/recordings/play";
import { route } from "@/lib/server/web/route";

/** Passed on as it is stored, for the player to inflate. */
export const GET = route<{ sid: string; index: string }>(
  async (context, _, { sid, index }) =>
    new Response(Buffer.from(await getSegment(context, sid, Number(index))), {
      headers: { "Content-Type": "application/gzip" },
    }),
);
