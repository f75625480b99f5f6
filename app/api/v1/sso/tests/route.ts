import { testRequest } from "@/lib/server/api/sso-api";
import { requireMightWrite } from "@/lib/server/resources/plan";
import { startTest } from "@/lib/server/sso/live-test";
import { readJson } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";
import { originOf } from "@/lib/server/web/site";

export const POST = route(async (context, request) => {
  requireMightWrite(context.actor, "oidc");
  const { connector: text, mfa, username, timeout_ms: timeoutMs } = await readJson(request, testRequest);
  return Response.json(await startTest(context, { text, mfa, username, timeoutMs, origin: originOf(request.headers) }));
});
