import { gzipped } from "@/app/(console)/recordings/[sid]/gzipped";
import { getSegment } from "@/lib/server/recordings/play";
import { route } from "@/lib/server/web/route";

export const GET = route<{ sid: string; index: string }>(async (context, _, { sid, index }) =>
  gzipped(await getSegment(context, sid, Number(index)), "application/json"),
);
