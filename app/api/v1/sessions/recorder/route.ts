import { recorderSettings } from "@/lib/server/recordings/uploads/tracker";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context) => Response.json(await recorderSettings(context)));
