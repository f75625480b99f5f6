import { exportParameters } from "@/lib/server/api/recordings-api";
import { exportRecording } from "@/lib/server/recordings/export";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";
import { streamOf } from "@/lib/server/web/stream";

export const GET = route<{ sid: string }>(async (context, request, { sid }) => {
  const { format } = parseInput(exportParameters, request.nextUrl.searchParams);
  const { name, type, content } = await exportRecording(context, sid, format);
  const headers = { "Content-Type": type, "Content-Disposition": `attachment; filename="${name}"` };
  return new Response(await streamOf(content), { headers });
});
