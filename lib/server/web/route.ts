import type { NextRequest } from "next/server";
import type { Context } from "@/lib/server/context";
import { describeFailure } from "@/lib/server/failure";
import { withCutOff } from "./cut-off";
import { identify, sessionCookieName } from "./identity";

export function errorResponse(error: unknown): Response {
  const { status, failure } = describeFailure(error);
  return Response.json({ error: failure }, { status, headers: status === 401 ? { "WWW-Authenticate": "Bearer" } : {} });
}

/** Unless the handler has said otherwise. It is a copy, since the headers of some responses cannot be changed. */
function uncached(response: Response): Response {
  if (response.headers.has("cache-control")) return response;
  const copy = new Response(response.body, response);
  copy.headers.set("Cache-Control", "no-store");
  return copy;
}

/**
 * A route handler for a bearer token or a browser's session. What it throws becomes a status and a JSON error. If the
 * sender is locked out meanwhile, `request.signal` aborts, the request's body throws and the response is cut off.
 */
export function route<Params = object>(
  handle: (context: Context, request: NextRequest, params: Params) => Response | Promise<Response>,
): (request: NextRequest, segment: { params: Promise<Params> }) => Promise<Response> {
  return async (request, { params }) => {
    try {
      const context = await identify(request.headers, request.cookies.get(sessionCookieName())?.value);
      return uncached(await withCutOff(context, request, async (guarded) => handle(context, guarded, await params)));
    } catch (error) {
      return uncached(errorResponse(error));
    }
  };
}
