import { loadDirectory } from "@/lib/server/access/directory";
import { largeJson } from "@/lib/server/web/large-json";
import { route } from "@/lib/server/web/route";

export const GET = route(async (context, request) => largeJson(request, await loadDirectory(context)));
