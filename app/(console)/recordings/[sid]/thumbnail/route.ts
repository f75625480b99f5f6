import { gzipped } from "@/app/(console)/recordings/[sid]/gzipped";
import { getThumbnail } from "@/lib/server/recordings/play";
import { route } from "@/lib/server/web/route";

export const GET = route<{ sid: string }>(async (context, _, { sid }) =>
  gzipped(await getThumbnail(context, sid), "image/svg+xml"),
);
