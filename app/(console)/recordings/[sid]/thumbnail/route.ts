import { getThumbnail } from "@/lib/server/recordings/play";
import { route } from "@/lib/server/web/route";

export const GET = route<{ sid: string }>(
  async (context, _, { sid }) =>
    new Response(await getThumbnail(context, sid), {
      headers: { "Content-Type": "image/svg+xml" },
    }),
);
