import { PRESETS, type Preset, type ProviderName } from "@/lib/oidc/providers";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import type { Edit } from "@/lib/resources/edits";
import { editYaml } from "@/lib/resources/yaml-edit";

export function connectorStarter(provider: ProviderName, origin: string): string {
  const { title, issuer, example, spec }: Preset = PRESETS[provider];
  const text = `kind: oidc
version: v3
metadata:
  name: ${provider === "generic" ? "sso" : provider}
spec:
  display: ${provider === "generic" ? "Single sign-on" : title}
  issuer_url: ${issuer}
  client_id: ""
  client_secret: ""
  redirect_url: ${origin}${CALLBACK_PATH}
  claims_to_roles:
    - claim: ${example.claim}
      value: ${example.value}
      roles: [access]
`;
  return editYaml(
    text,
    Object.entries(spec).map(([field, value]): Edit => ({ op: "set", path: ["spec", field], value })),
  );
}

export const RULE_STARTER = `kind: login_rule
version: v1
metadata:
  name: logins
spec:
  # Rules run by rising priority. Each sees the traits that the last one left, as "external".
  priority: 0
  traits_expression: |
    external.put("logins", email.local(external.email))
`;

export const EXAMPLE_CLAIMS = `{
  "sub": "248289761001",
  "email": "bruno@example.com",
  "email_verified": true,
  "groups": ["devs", "engineering", "team-storefront"]
}`;
