import { toJson } from "@/lib/resources/json";
import { loadDirectory } from "@/lib/server/access/directory";
import { route } from "@/lib/server/web/route";

export const GET = route(
  async (context) =>
    new Response(toJson(await loadDirectory(context)), { headers: { "content-type": "application/json" } }),
);
