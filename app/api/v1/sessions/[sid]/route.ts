import { getRecording } from "@/lib/server/recordings/play";
import { removeRecording } from "@/lib/server/recordings/remove";
import { route } from "@/lib/server/web/route";

export const GET = route<{ sid: string }>(async (context, _, { sid }) =>
  Response.json(await getRecording(context, sid)),
);

export const DELETE = route<{ sid: string }>(async (context, _, { sid }) => {
  await removeRecording(context, sid);
  return new Response(null, { status: 204 });
});
