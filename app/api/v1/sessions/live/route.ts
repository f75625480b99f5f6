import { listLiveSessions } from "@/lib/server/recordings/uploads/live";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context) => Response.json({ items: await listLiveSessions(context) }));
