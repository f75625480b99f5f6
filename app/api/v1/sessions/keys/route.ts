import { listRecordingKeys, rotateRecordingKey } from "@/lib/server/recordings/settings";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context) => Response.json({ items: await listRecordingKeys(context) }));

export const POST = route(async (context) => Response.json({ fingerprint: await rotateRecordingKey(context) }));
