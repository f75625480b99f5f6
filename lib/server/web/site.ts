import { getRuntime } from "@/lib/server/runtime";
import type { Endpoint } from "@/lib/server/sso/endpoints";
import { visitorOf } from "./identity";
import { errorResponse } from "./route";

/** The console's origin as this request has it. Without `--public-url` it is the client's word: grant nothing on it. */
export function originOf(headers: Pick<Headers, "get">): string {
  const { publicUrl, secure } = getRuntime();
  return (
    publicUrl ?? URL.parse(`${secure ? "https" : "http"}://${headers.get("host") ?? ""}`)?.origin ?? "http://localhost"
  );
}

/** A route that anyone can call. */
export function publicRoute(endpoint: Endpoint): (request: Request) => Promise<Response> {
  return (request) => {
    const { store, secure } = getRuntime();
    const site = { store, secure, origin: originOf(request.headers), visitor: visitorOf(request.headers) };
    return endpoint(site, request).catch(errorResponse);
  };
}
