import { testConnection } from "@/lib/server/summaries/test-connection";
import { route } from "@/lib/server/web/route";

export const POST = route<{ name: string }>(async (context, _, { name }) =>
  Response.json(await testConnection(context, name)),
);
