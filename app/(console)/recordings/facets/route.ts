import { recordingFacets } from "@/lib/server/recordings/list";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context) => Response.json(await recordingFacets(context)));
