import type { Connector } from "@/lib/resources/oidc";

/** The connector as its second client sees it. That client's values replace the first's, empty ones too. */
export function asMfaClient(connector: Connector): Connector {
  const { mfa = {}, request_object_mode: inherited } = connector.spec;
  const { client_id = "", client_secret, acr_values, prompt, max_age = "0s", request_object_mode = inherited } = mfa;
  const replaced = { client_id, client_secret, acr_values, prompt, max_age, request_object_mode };
  return { ...connector, spec: { ...connector.spec, ...replaced } };
}
