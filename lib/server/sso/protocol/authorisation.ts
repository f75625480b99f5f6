/** The way out to the provider, and the reading of its answer. */
import { randomBytes, randomUUID } from "node:crypto";
import { SignJWT } from "jose";
import { calculatePKCECodeChallenge, randomNonce, randomPKCECodeVerifier } from "openid-client";
import { maxAgeSeconds } from "@/lib/oidc/claim-checks";
import type { ConnectorSpec } from "@/lib/resources/oidc";
import { SIGNING_ALGORITHM, type SigningKey } from "@/lib/server/sso/signing-keys";
import { cite, type ProviderMetadata } from "./discovery";
import { LOGIN_MS } from "./limits";
import { Refusal } from "./trail";

/** What the way back is checked against. */
export interface Expectation {
  provider: ProviderMetadata;
  redirectUri: string;
  state: string;
  nonce: string;
  codeVerifier?: string;
}

export function newExpectation(spec: ConnectorSpec, provider: ProviderMetadata, redirectUri: string): Expectation {
  const codeVerifier = spec.pkce_mode === "enabled" ? randomPKCECodeVerifier() : undefined;
  return { provider, redirectUri, state: randomBytes(16).toString("hex"), nonce: randomNonce(), codeVerifier };
}

export async function authorisationParameters(
  spec: ConnectorSpec,
  { redirectUri, state, nonce, codeVerifier }: Expectation,
  loginHint: string | undefined,
): Promise<Record<string, string>> {
  const parameters = {
    response_type: "code",
    client_id: spec.client_id,
    redirect_uri: redirectUri,
    scope: [...new Set(["openid", "email", ...(spec.scope ?? [])])].join(" "),
    state,
    nonce,
    access_type: "online",
    // In a connector, `none` means that no prompt is sent.
    prompt: spec.prompt === "none" ? undefined : spec.prompt || "select_account",
    acr_values: spec.acr_values,
    max_age: maxAgeSeconds(spec)?.toString(),
    login_hint: loginHint,
    code_challenge: codeVerifier && (await calculatePKCECodeChallenge(codeVerifier)),
    code_challenge_method: codeVerifier && "S256",
  };
  return Object.fromEntries(Object.entries(parameters).filter(([, value]) => value)) as Record<string, string>;
}

export function requireRequestObjectSupport(provider: ProviderMetadata): void {
  const fix = "Turn signed request objects on at the provider, or set request_object_mode: none.";
  if (!provider.request_parameter_supported) {
    throw new Refusal("the provider takes no request objects: request_parameter_supported is not true", fix);
  }
  if (!provider.request_object_signing_alg_values_supported?.includes(SIGNING_ALGORITHM)) {
    throw new Refusal(`the provider does not list ${SIGNING_ALGORITHM} for request objects`, fix);
  }
}

/** RFC 9101. Teleport leaves out `iss`, `aud` and `exp`, which the RFC asks for and strict providers demand. */
export function signRequest(
  parameters: Record<string, string>,
  issuer: string,
  { kid, key }: SigningKey,
): Promise<string> {
  return new SignJWT(parameters)
    .setProtectedHeader({ alg: SIGNING_ALGORITHM, kid, typ: "oauth-authz-req+jwt" })
    .setIssuer(parameters.client_id!)
    .setAudience(issuer)
    .setJti(randomUUID())
    .setIssuedAt()
    .setExpirationTime(new Date(Date.now() + LOGIN_MS))
    .sign(key);
}

export function authorisationUrl(
  { authorization_endpoint }: ProviderMetadata,
  parameters: Record<string, string>,
): string {
  const url = new URL(authorization_endpoint);
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  return url.href;
}

const FIXES: [sign: RegExp, fix: string][] = [
  [/pkce|code_challenge/i, "The provider demands PKCE: set pkce_mode: enabled."],
  [/prompt|account_selection_required/i, "The provider does not take this prompt: set prompt: none, which sends none."],
  [
    /request.object|request_not_supported/i,
    "Give the provider the key set at /.well-known/jwks-oidc, and make request_object_mode agree with the client's settings there.",
  ],
  [/invalid_scope/, "Remove the scope that the provider does not know, or allow it for this client."],
  [/access_denied/, "The person declined, or is not assigned to this application at the provider."],
  [/unauthorized_client|unsupported_response_type/, "Allow the authorization code flow for this client."],
];

export function describeProviderError(error: unknown, description: unknown): string {
  return `${description ? `${cite(description)} ` : ""}[${cite(error).replaceAll('"', "")}]`;
}

export function checkAnswer(answer: URLSearchParams, { provider }: Expectation): void {
  // RFC 9207: without this, one provider could pass off another's code as its own.
  const issuer = answer.get("iss");
  if (issuer !== null && issuer !== provider.issuer) {
    throw new Refusal(
      `the answer comes from another issuer, ${cite(issuer)}`,
      "Start again, and sign in at the connector's own provider.",
    );
  }
  if (answer.has("error")) {
    const what = describeProviderError(answer.get("error"), answer.get("error_description"));
    const fix = FIXES.find(([sign]) => sign.test(what))?.[1] ?? "See the provider's log for this client.";
    throw new Refusal(`OIDC provider returned error: ${what}`, fix);
  }
  const fix = "Start again. If it persists, look for a proxy that rewrites the query string.";
  if (!answer.get("code"))
    throw new Refusal("Invalid parameters received from OIDC provider: code query param must be set", fix);
  if (issuer === null && provider.authorization_response_iss_parameter_supported) {
    throw new Refusal("the answer lacks the iss parameter that the provider promises", fix);
  }
}
