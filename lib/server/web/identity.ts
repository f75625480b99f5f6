import { authenticate, authenticateCertificate } from "@/lib/server/auth/authenticate";
import type { Visitor } from "@/lib/server/auth/sessions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { certificateIn } from "@/lib/server/http/client-certificate";
import { noteUser } from "@/lib/server/http/current-request";
import { ADDRESS_HEADER } from "@/lib/server/http/request-headers";
import { getRuntime } from "@/lib/server/runtime";

type RequestHeaders = Pick<Headers, "get">;

/** Browsers let no other host, and no plain-http page, set a cookie with the `__Host-` prefix. */
export function sessionCookieName(): string {
  return getRuntime().secure ? "__Host-gatehouse_session" : "gatehouse_session";
}

export function visitorOf(headers: RequestHeaders): Visitor {
  return { address: headers.get(ADDRESS_HEADER) ?? undefined, userAgent: headers.get("user-agent")?.slice(0, 300) };
}

export function bearerToken(headers: RequestHeaders): string | undefined {
  return /^Bearer +(.*)$/i.exec(headers.get("authorization") ?? "")?.[1];
}

async function authenticateRequest(headers: RequestHeaders, session: string | undefined): Promise<Context> {
  const { store } = getRuntime();
  const { address } = visitorOf(headers);
  const token = bearerToken(headers);
  if (token !== undefined) return authenticate(store, { kind: "token", secret: token, address });
  if (session) return authenticate(store, { kind: "session", secret: session, address });
  const certificate = certificateIn(headers);
  if (certificate) return authenticateCertificate(store, certificate, address);
  throw new ServiceError("unauthenticated", "sign in, or send a token as Authorization: Bearer");
}

/** Who a request is from, by its bearer token, or else its session's cookie, or else its client certificate. */
export async function identify(headers: RequestHeaders, session: string | undefined): Promise<Context> {
  const context = await authenticateRequest(headers, session);
  noteUser(context.actor.name);
  return context;
}
