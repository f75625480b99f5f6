import { openApiDocument } from "@/lib/server/api/openapi";
import { route } from "@/lib/server/web/route";

export const GET = route(() => Response.json(openApiDocument()));
