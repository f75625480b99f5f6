import { eventFacets } from "@/lib/server/audit/search";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context) => Response.json(await eventFacets(context)));
