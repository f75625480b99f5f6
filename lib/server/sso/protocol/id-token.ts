import { compactVerify, createLocalJWKSet, decodeJwt, decodeProtectedHeader, errors, type JWK } from "jose";
import { nestsTooDeeply } from "@/lib/oidc/dry-run";
import type { Claims } from "@/lib/oidc/traits";
import { cite, describeKeys } from "./discovery";
import { Refusal } from "./trail";

/** Those that Teleport takes. */
export const ALGORITHMS = ["RS256", "ES256", "PS256"];
export const CLOCK_TOLERANCE_SECONDS = 30;

async function verifyWithAny(token: string, keys: JWK[]): Promise<void> {
  const options = { algorithms: ALGORITHMS };
  try {
    await compactVerify(token, createLocalJWKSet({ keys }), options);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) if (await compactVerify(token, key, options).catch(() => false)) return;
    throw new errors.JWSSignatureVerificationFailed();
  }
}

function decode(token: string): { claims: Claims; alg?: string; kid?: string } {
  try {
    const { alg, kid } = decodeProtectedHeader(token);
    const claims = decodeJwt(token);
    if (!nestsTooDeeply(claims)) return { claims, alg, kid };
  } catch {
    // Refused below.
  }
  throw new Refusal(
    "the ID token is not a readable, signed JWT",
    "Turn off the encryption of ID tokens for this client.",
  );
}

/** The token's claims, if one of the provider's published keys signed them. */
export async function verifySignature(token: string, keys: JWK[]): Promise<{ claims: Claims; detail: string }> {
  const { claims, alg, kid } = decode(token);
  if (typeof alg !== "string" || !ALGORITHMS.includes(alg)) {
    const how = String(alg).startsWith("HS") ? ", which uses the client secret as its key" : "";
    throw new Refusal(
      `unable to verify JWT signature: the ID token is signed with ${cite(alg)}${how}, and the provider publishes ${describeKeys(keys)}`,
      "In the client's settings at the provider, set the ID token's signature algorithm to RS256, ES256 or PS256.",
    );
  }
  try {
    await verifyWithAny(token, keys);
  } catch (error) {
    const fix =
      "Check that the provider publishes the key that it signs with, and that no cache serves an old key set.";
    if (error instanceof errors.JWKSNoMatchingKey) {
      throw new Refusal(`unable to verify JWT signature: no matching keys for ${alg} and the key ID ${cite(kid)}`, fix);
    }
    throw new Refusal(`unable to verify JWT signature: ${(error as Error).message}`, fix);
  }
  return { claims, detail: kid === undefined ? alg : `${alg}, with the key ${cite(kid)}` };
}

interface Expected {
  issuer: string;
  clientId: string;
  nonce: string;
}

/** That the token is from this issuer, for this client, for this very login, and fresh. */
export function checkStandardClaims({ iss, aud, azp, nonce, exp, iat, nbf, sub }: Claims, expected: Expected): void {
  const { issuer, clientId } = expected;
  if (iss !== issuer) {
    throw new Refusal(
      `the ID token's issuer is ${cite(iss)}, not ${cite(issuer)}`,
      "Give the provider one fixed public address, and use that in issuer_url.",
    );
  }
  const audiences = [aud].flat();
  if (!audiences.includes(clientId)) {
    throw new Refusal(
      `the ID token's audience is ${cite(aud)}, not ${cite(clientId)}`,
      "Check client_id, and any audience mapper at the provider.",
    );
  }
  if (azp === undefined ? audiences.length > 1 : azp !== clientId) {
    throw new Refusal(
      `the ID token's authorized party (azp) is ${cite(azp)}, not ${cite(clientId)}`,
      "Remove the other audiences at the provider, or have it send azp.",
    );
  }
  if (nonce !== expected.nonce) {
    throw new Refusal(
      "the ID token's nonce is not the one of this login",
      "The token was issued for another login, or the provider drops the nonce. Start again.",
    );
  }
  if (typeof exp !== "number" || typeof iat !== "number" || typeof sub !== "string" || sub === "") {
    throw new Refusal(
      "the ID token lacks a valid exp, iat or sub",
      "OpenID Connect requires all three: see the provider's settings.",
    );
  }
  const now = Date.now() / 1000;
  const clocks = "Compare the clocks of the provider and this host.";
  if (exp <= now - CLOCK_TOLERANCE_SECONDS)
    throw new Refusal(`the ID token expired ${Math.round(now - exp)} s ago`, clocks);
  const ahead = Math.max(iat, typeof nbf === "number" ? nbf : 0) - now;
  if (ahead > CLOCK_TOLERANCE_SECONDS)
    throw new Refusal(`the ID token is dated ${Math.round(ahead)} s in the future`, clocks);
}
