import type { JWK } from "jose";
import { z } from "zod";
import { parseWebUrl } from "@/lib/common/urls";
import { countOf } from "@/lib/resources/count";
import { escapeControls } from "@/lib/resources/diagnostic";
import { isRecord } from "@/lib/resources/value";
import { hasSafeScheme } from "./destinations";
import { callProvider, type Reach } from "./provider-fetch";
import { Refusal } from "./trail";

const names = z.array(z.string().max(100)).max(100).optional().catch(undefined);
const flag = z.boolean().optional().catch(undefined);
const endpoint = z.url().max(2000);

const metadataSchema = z.object({
  issuer: z.string(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
  jwks_uri: endpoint,
  userinfo_endpoint: endpoint.optional().catch(undefined),
  code_challenge_methods_supported: names,
  request_object_signing_alg_values_supported: names,
  request_parameter_supported: flag,
  authorization_response_iss_parameter_supported: flag,
});

/** What Gatehouse uses of a discovery document. */
export type ProviderMetadata = z.output<typeof metadataSchema>;

/** Text of the provider's, for a message. URLs must show in full, as they may differ in their last character. */
export function cite(value: unknown): string {
  return escapeControls(JSON.stringify(value) ?? "nothing").slice(0, 400);
}

function discoveryUrl(issuer: string): string {
  const url = parseWebUrl(issuer);
  if (!url || url.username || url.password) {
    throw new Refusal(
      "issuer_url is not a plain https URL",
      "Write it as the provider shows it, such as https://idp.example.com.",
    );
  }
  url.pathname = `${url.pathname.replace(/\/$/, "")}/.well-known/openid-configuration`;
  return url.href;
}

function issuerMismatch(configured: string, announced: string): Refusal {
  const bySlash = configured.replace(/\/$/, "") === announced.replace(/\/$/, "");
  const cause = `issuer does not match${bySlash ? ", by a trailing slash" : ""}: the connector has ${cite(configured)}, and the provider says ${cite(announced)}`;
  const isShared = announced.includes("{tenantid}");
  return new Refusal(
    cause,
    isShared
      ? "Put your tenant's ID in issuer_url, in place of common."
      : `Set issuer_url to exactly ${cite(announced)}.`,
  );
}

export async function discover(reach: Reach): Promise<ProviderMetadata> {
  const url = discoveryUrl(reach.issuer);
  const { status, json } = await callProvider(reach, url);
  const fix =
    "Set issuer_url to what comes before /.well-known/openid-configuration at the provider, with its realm or tenant.";
  if (status >= 300 && status < 400) throw new Refusal(`${url} redirects, and redirects are not followed`, fix);
  if (status !== 200)
    throw new Refusal(
      `${url} answered with status ${status}`,
      status >= 500 ? "The provider has a fault: see its log." : fix,
    );
  if (!json) throw new Refusal(`${url} is not a JSON object`, fix);

  const { data, error } = metadataSchema.safeParse(json);
  if (error) throw new Refusal(`the discovery document has no valid ${String(error.issues[0]?.path[0])}`, fix);
  if (data.issuer !== reach.issuer) throw issuerMismatch(reach.issuer, data.issuer);
  for (const field of ["authorization_endpoint", "token_endpoint", "jwks_uri"] as const) {
    if (hasSafeScheme(new URL(data[field]), new URL(reach.issuer))) continue;
    throw new Refusal(
      `the provider's ${field} is not https: ${cite(data[field])}`,
      "Behind a proxy, tell the provider its public address.",
    );
  }
  return data;
}

/** Fetched for every login, so that a key that the provider has rotated in, or out, counts at once. */
export async function fetchKeys(reach: Reach, { jwks_uri: url }: ProviderMetadata): Promise<JWK[]> {
  const { status, json } = await callProvider(reach, url);
  if (status !== 200 || !Array.isArray(json?.keys)) {
    throw new Refusal(`${url} gave no key set (status ${status})`, "Check that the provider publishes its keys there.");
  }
  const keys = (json.keys.filter(isRecord) as JWK[]).filter(
    ({ kty, use }) => (kty === "RSA" || kty === "EC") && use !== "enc",
  );
  if (keys.length > 0) return keys;
  throw new Refusal(
    "the provider publishes no RSA or EC signing key",
    "Give it a key pair, and have it sign ID tokens with RS256.",
  );
}

export function describeKeys(keys: JWK[]): string {
  const kinds = [...new Set(keys.map(({ alg, kty }) => cite(alg ?? kty).replaceAll('"', "")))].slice(0, 5).join(", ");
  return `${countOf(keys.length, "signing key")} (${kinds})`;
}
