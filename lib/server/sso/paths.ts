import { returnsTo } from "@/lib/oidc/redirects";

export const WEB_LOGIN_PATH = "/v1/webapi/oidc/login/web";
export const CONSOLE_LOGIN_PATH = "/v1/webapi/oidc/login/console";
export const TICKET_PATH = "/v1/webapi/oidc/login/open";
export const JWKS_PATH = "/.well-known/jwks-oidc";

/** The link sets a cookie for the callback to read, so it uses the callback's name for this console where it can. */
export function ticketUrl(ticket: string, redirectUri: string, origin: string): string {
  return new URL(`${TICKET_PATH}?ticket=${ticket}`, returnsTo(redirectUri, origin) ? redirectUri : origin).href;
}
