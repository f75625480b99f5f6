import { readTest } from "@/lib/server/sso/live-test";
import { route } from "@/lib/server/web/route";

export const GET = route<{ id: string }>(async (context, _, { id }) => Response.json(await readTest(context, id)));
