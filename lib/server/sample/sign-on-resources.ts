import { resourceLabels } from "@/lib/resources/labels";
import type { Context } from "@/lib/server/context";
import { deleteResource } from "@/lib/server/resources/save";
import { loadOne, type StoredResource } from "@/lib/server/resources/stored";
import type { Reader } from "@/lib/server/store/store";

export const SAMPLE_LABEL = "gatehouse/sample";

export const SAMPLE_CLIENT = { client_id: "gatehouse", client_secret: "open-sesame" };

/** Anyone on this host can sign in through it, so it gives no role that can change or audit the console. */
export const SAMPLE_CONNECTOR = `kind: oidc
version: v3
metadata:
  name: sample
  labels:
    ${SAMPLE_LABEL}: "true"
spec:
  display: Sample provider
  issuer_url: ""
  client_id: ${SAMPLE_CLIENT.client_id}
  client_secret: ""
  redirect_url: http://127.0.0.1
  scope: [profile, groups]
  pkce_mode: enabled
  claims_to_roles:
    - claim: groups
      value: engineering
      roles: [developer]
    - claim: groups
      value: on-call
      roles: [on-call]
    - claim: groups
      value: team-*
      roles: [team-owner]
`;

export const SAMPLE_RULE = `kind: login_rule
version: v1
metadata:
  name: logins-and-teams
  labels:
    ${SAMPLE_LABEL}: "true"
spec:
  priority: 0
  traits_expression: |
    external.
      put("logins", email.local(external.email)).
      put("teams", regexp.replace(external.groups, "^team-(.*)$", "$1"))
`;

const NAMES = { oidc: "sample", login_rule: "logins-and-teams" };

/** `own` tells the sample's from a resource that only has its name. */
export async function findSample(
  reader: Reader,
  kind: keyof typeof NAMES,
): Promise<(StoredResource & { own: boolean }) | undefined> {
  const stored = await loadOne(reader, kind, NAMES[kind]);
  return stored && { ...stored, own: resourceLabels(stored.value).has(SAMPLE_LABEL) };
}

export async function removeSampleSignOn(context: Context): Promise<void> {
  for (const kind of ["oidc", "login_rule"] as const) {
    if ((await findSample(context.store, kind))?.own) await deleteResource(context, kind, NAMES[kind]);
  }
}
