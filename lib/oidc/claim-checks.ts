/** What a connector demands of the claims, once they are known to be the provider's. */
import { quote } from "@/lib/resources/diagnostic";
import { formatDuration, parseDuration } from "@/lib/resources/duration";
import type { ConnectorSpec } from "@/lib/resources/oidc";
import { isRecord } from "@/lib/resources/value";
import type { Problem } from "./problem";
import { claimOf, type Claims } from "./traits";

/** Even with `max_age: 0s`, the way back from the provider takes time. */
const LEAST_AGE_SECONDS = 60;

export function maxAgeSeconds({ max_age: maxAge }: ConnectorSpec): number | undefined {
  return maxAge === undefined ? undefined : (parseDuration(maxAge) ?? 0) / 1000;
}

/** An absent `email_verified` passes. */
export function checkEmail(spec: ConnectorSpec, { email_verified: verified }: Claims): Problem | undefined {
  if (spec.allow_unverified_email || verified === undefined || verified === true || verified === "true") return;
  if (verified === false || verified === "false") {
    return {
      cause: "email not verified by OIDC provider",
      fix: "Verify the address at the provider. Set allow_unverified_email only if people cannot choose their own address there.",
    };
  }
  return {
    cause: "the claim email_verified is neither true nor false",
    fix: "Have the provider send it as a boolean.",
  };
}

/** A token without `acr` is refused, as Teleport's guide says and its releases before v18 do. */
export function checkAcr({ acr_values: wanted, provider }: ConnectorSpec, { acr }: Claims): Problem | undefined {
  if (!wanted) return;
  const refuse = (cause: string, fix: string): Problem => ({ cause: `OIDC ACR validation failure: ${cause}`, fix });
  const configure = `Have the provider authenticate at the level ${quote(wanted)} and say so in the acr claim.`;
  if (provider === "netiq") {
    if (!isRecord(acr))
      return refuse("acr not found in claims", "With provider: netiq, acr must be an object with values.");
    if (!Array.isArray(acr.values)) return refuse("acr.values not found in claims", configure);
    return acr.values.includes(wanted) ? undefined : refuse("acr claim does not match", configure);
  }
  if (acr === wanted) return;
  if (isRecord(acr))
    return refuse("acr claim does not exist", "It is an object, as NetIQ sends it: set provider: netiq.");
  if (typeof acr !== "string") return refuse("acr claim does not exist", configure);
  const several = wanted.split(" ").includes(acr) && "The claim must equal the whole of acr_values, so name one level.";
  return refuse(`acr claim does not match: it is ${quote(acr)}`, several || configure);
}

export function checkAge(spec: ConnectorSpec, { auth_time: authTime }: Claims, nowMs: number): Problem | undefined {
  const maxAge = maxAgeSeconds(spec);
  if (maxAge === undefined) return;
  if (typeof authTime !== "number") {
    return { cause: "missing claim auth_time", fix: "This provider does not support max_age: remove the field." };
  }
  const age = Math.floor(nowMs / 1000 - authTime);
  if (age <= Math.max(maxAge, LEAST_AGE_SECONDS)) return;
  return {
    cause: `user needs to reauthenticate: the last sign-in at the provider was ${formatDuration(age * 1000)} ago`,
    fix: "The provider ignored max_age. Sign out there and try again, or set prompt: login.",
  };
}

export function usernameIn(
  { username_claim: claim }: ConnectorSpec,
  claims: Claims,
  connectorName: string,
): string | Problem {
  const name = claimOf(claims, claim || "email");
  if (typeof name === "string" && name !== "") return name;
  if (claim && typeof name !== "string") {
    return {
      cause: `The configured username_claim of ${quote(claim)} was not received from the IdP${name === undefined ? "" : " as a string"}`,
      fix: `Update the username_claim in connector ${quote(connectorName)}, or add the scope that releases it, often profile.`,
    };
  }
  return {
    cause: `Username is required, and the claim ${quote(claim || "email")} is missing or empty`,
    fix: "Have the provider send it, or set username_claim to another claim that is unique to each person.",
  };
}
