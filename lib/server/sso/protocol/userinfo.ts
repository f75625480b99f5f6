import { isLoopback } from "@/lib/common/urls";
import type { Claims } from "@/lib/oidc/traits";
import type { ProviderMetadata } from "./discovery";
import { callProvider, type Reach } from "./provider-fetch";
import { Refusal, type Trail } from "./trail";

/** What providers answer when a client may not ask. The ID token is then used alone. */
const TOLERATED_STATUSES = [400, 401, 403, 405];

async function fetchUserinfo(
  reach: Reach,
  endpoint: string,
  accessToken: string,
  trail: Trail,
): Promise<Claims | undefined> {
  const plain = [reach.issuer, endpoint].map((url) => new URL(url)).filter(({ protocol }) => protocol !== "https:");
  if (plain.length > 0 && !(reach.issuer.startsWith("http:") && plain.every(({ hostname }) => isLoopback(hostname)))) {
    return void trail.note("Userinfo was not fetched, since it would travel over plain http.");
  }
  if (plain.length > 0)
    trail.note(
      "Userinfo was fetched over http, since the provider is on loopback. Teleport fetches it only over https.",
    );

  const { status, json } = await callProvider(reach, endpoint, { headers: { authorization: `Bearer ${accessToken}` } });
  if (TOLERATED_STATUSES.includes(status)) {
    return void trail.note(`Userinfo answered with status ${status}, so the ID token is used alone.`);
  }
  if (status !== 200) throw new Refusal(`userinfo answered with status ${status}`, "See the provider's log.");
  if (!json)
    throw new Refusal(
      "userinfo is not a JSON object",
      "Turn off the signing and encryption of userinfo for this client.",
    );
  return json;
}

/** Adds the top-level claims that the ID token lacks. Where both have one, the ID token wins. */
export async function mergeUserinfo(
  reach: Reach,
  { userinfo_endpoint: endpoint }: ProviderMetadata,
  { claims, accessToken }: { claims: Claims; accessToken: string },
  trail: Trail,
): Promise<Claims> {
  const userinfo = endpoint && (await fetchUserinfo(reach, endpoint, accessToken, trail));
  if (!userinfo) return claims;
  if (userinfo.sub !== claims.sub) {
    throw new Refusal(
      "OIDC claim subjects in UserInfo does not match",
      "The provider describes two different people: see its log.",
    );
  }
  const merged = Object.fromEntries([
    ...Object.entries(claims),
    ...Object.entries(userinfo).filter(([name]) => !Object.hasOwn(claims, name)),
  ]);
  // The flag must speak of the address that is used.
  if (claims.email === undefined && userinfo.email_verified !== undefined)
    merged.email_verified = userinfo.email_verified;
  return merged;
}
