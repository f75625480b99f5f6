/** The stages of a login, in order. Nothing here stores anything. */
import { LimitError } from "@/lib/language/errors";
import { checkAcr, checkAge, checkEmail } from "@/lib/oidc/claim-checks";
import { calculateIdentity, type Setting } from "@/lib/oidc/identity";
import type { Claims } from "@/lib/oidc/traits";
import { quote } from "@/lib/resources/diagnostic";
import type { ConnectorSpec } from "@/lib/resources/oidc";
import type { SigningKey } from "@/lib/server/sso/signing-keys";
import {
  authorisationParameters,
  authorisationUrl,
  checkAnswer,
  newExpectation,
  requireRequestObjectSupport,
  signRequest,
  type Expectation,
} from "./authorisation";
import { describeKeys, discover, fetchKeys } from "./discovery";
import { exchangeCode } from "./exchange";
import { checkStandardClaims, verifySignature } from "./id-token";
import type { Reach } from "./provider-fetch";
import { Refusal, type Trail } from "./trail";
import { mergeUserinfo } from "./userinfo";

export interface Departure {
  /** Where to send the browser. */
  url: string;
  expectation: Expectation;
}

interface DepartureOptions {
  redirectUri: string;
  timeoutMs: number;
  loginHint?: string;
  signingKey(): Promise<SigningKey>;
}

function reachOf({ issuer_url: issuer = "" }: ConnectorSpec, timeoutMs: number): Reach {
  return { issuer, timeoutMs };
}

/** Throws a `Refusal`, which the trail has by then. */
export async function depart(spec: ConnectorSpec, options: DepartureOptions, trail: Trail): Promise<Departure> {
  const reach = reachOf(spec, options.timeoutMs);
  const provider = await trail.run(
    "discovery",
    () => discover(reach),
    ({ issuer }) => issuer,
  );
  await trail.run("keys", () => fetchKeys(reach, provider), describeKeys);
  const signed = spec.request_object_mode === "signed";
  try {
    if (signed) requireRequestObjectSupport(provider);
    if (!URL.canParse(options.redirectUri))
      throw new Refusal("redirect_url is not a URL", "Correct it in the connector.");
    if (!spec.client_id || !spec.client_secret) {
      const missing = spec.client_id ? "client_secret" : "client_id";
      throw new Refusal(
        `OIDC connector is missing required ${missing}`,
        "Enter the one that the provider shows for this client.",
      );
    }
  } catch (error) {
    if (error instanceof Refusal) trail.record("authorisation", error.problem);
    throw error;
  }

  const expectation = newExpectation(spec, provider, options.redirectUri);
  if (expectation.codeVerifier && !provider.code_challenge_methods_supported?.includes("S256")) {
    trail.note("The provider does not announce PKCE with S256, and may ignore it.");
  }
  const parameters = await authorisationParameters(spec, expectation, options.loginHint);
  if (!signed) return { expectation, url: authorisationUrl(provider, parameters) };
  trail.note(
    "The request object is signed with Gatehouse's key, and has iss, aud and exp. A cluster signs with its own key, and leaves those out.",
  );
  const request = await signRequest(parameters, provider.issuer, await options.signingKey());
  return { expectation, url: authorisationUrl(provider, { client_id: spec.client_id, request }) };
}

function describeAuthorisation({ pkce_mode: pkce, request_object_mode: mode }: ConnectorSpec): string {
  const extras = [pkce === "enabled" && "PKCE", mode === "signed" && "a signed request object"].filter(Boolean);
  return `The provider returned a code${extras.length > 0 ? `, with ${extras.join(" and ")}` : ""}`;
}

/** The claims that the provider vouches for. Throws a `Refusal`, which the trail has by then. */
export async function obtainClaims(
  spec: ConnectorSpec,
  { expectation, timeoutMs }: { expectation: Expectation; timeoutMs: number },
  answer: URLSearchParams,
  trail: Trail,
): Promise<Claims> {
  const reach = reachOf(spec, timeoutMs);
  const { provider, nonce } = expectation;
  await trail.run(
    "authorisation",
    () => checkAnswer(answer, expectation),
    () => describeAuthorisation(spec),
  );
  const { idToken, accessToken, objection } = await trail.run(
    "token",
    () => exchangeCode(reach, spec, expectation, answer),
    ({ method }) => `The secret was accepted, as ${method}`,
  );
  const keys = await trail.run("keys", () => fetchKeys(reach, provider), describeKeys);
  const { claims } = await trail.run(
    "signature",
    () => verifySignature(idToken, keys),
    ({ detail }) => detail,
  );

  const complete = (): Promise<Claims> => {
    checkStandardClaims(claims, { issuer: provider.issuer, clientId: spec.client_id, nonce });
    if (objection)
      throw new Refusal(
        `the token response is not valid: ${objection}`,
        "The provider breaks the OpenID Connect standard here.",
      );
    return mergeUserinfo(reach, provider, { claims, accessToken }, trail);
  };
  return trail.run("claims", complete, (merged) => {
    const added = Object.keys(merged).length - Object.keys(claims).length;
    return `Issuer, audience, nonce and expiry are right${added > 0 ? `; userinfo added ${added}` : ""}`;
  });
}

/** The last four stages. They do not depend on each other, so each is judged whatever the others come to. */
export function judgeClaims(setting: Setting, claims: Claims, trail: Trail): void {
  const { spec } = setting.connector;
  const verified = claims.email_verified === undefined ? "The provider does not say, which passes" : "Verified";
  if (spec.allow_unverified_email) trail.skip("email", "allow_unverified_email is on");
  else trail.record("email", checkEmail(spec, claims), verified);
  if (spec.acr_values) trail.record("acr", checkAcr(spec, claims), quote(spec.acr_values));
  else trail.skip("acr", "acr_values is not set");
  if (spec.max_age === undefined) trail.skip("age", "max_age is not set");
  else trail.record("age", checkAge(spec, claims, Date.now()), `The sign-in is within ${spec.max_age}`);

  try {
    trail.identity = calculateIdentity(setting, claims);
    trail.record("roles", trail.identity.problems[0], trail.identity.roles.join(", "));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    trail.record("roles", { cause: error.message, fix: "Split the mapping into several smaller ones." });
  }
}
