/** Open to anyone. */
export const PUBLIC = [
  "page /sign-in",
  "page /setup",
  "page /invite",
  "page /reset",
  "page /locked",
  "GET /locked/standing",
  "GET /v1/webapi/oidc/login/web",
  "GET /v1/webapi/oidc/login/open",
  "POST /v1/webapi/oidc/login/console",
  "GET /v1/webapi/oidc/callback",
  "GET /.well-known/jwks-oidc",
  "action signInAction",
  "action signOutAction",
  "action redeemLinkAction",
];

/** Open to anyone who is signed in: these show only what is the caller's own, or what their rules let through. */
export const FOR_EVERY_ACCOUNT = [
  "page /",
  "page /compare",
  "page /profile",
  "page /tokens",
  "action changePasswordAction",
  "action searchResources",
  "GET /api/v1/openapi.json",
  "GET /metrics",
  "GET /workbench/[parcel]",
];

/** An action's input or a route's JSON body, where a made-up one is turned down before rights are looked at. */
export const INPUTS: Record<string, (known: { sessionId: string }) => unknown> = {
  "action revokeCredentialAction": ({ sessionId }) => ({ id: sessionId }),
  "POST /api/v1/tokens": () => ({ user: "editor", ttl_ms: 1000 }),
};
