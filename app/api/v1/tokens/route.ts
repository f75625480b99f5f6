import { tokenRequest } from "@/lib/server/api/tokens-api";
import { signToken } from "@/lib/server/auth/tokens";
import { readJson } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) => {
  const { user, ttl_ms: ttlMs, label } = await readJson(request, tokenRequest);
  const { id, secret, expiresAt } = await signToken(context, { user, ttlMs, label });
  return Response.json({ id, token: secret, expires: expiresAt }, { status: 201 });
});
