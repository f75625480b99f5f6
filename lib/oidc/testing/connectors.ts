import { parseConnector } from "@/lib/resources/oidc";

/** A sound connector, but for `spec`. */
export function connectorWith(spec: object = {}) {
  return parseConnector({
    version: "v3",
    metadata: { name: "corp" },
    spec: {
      issuer_url: "https://idp.test",
      client_id: "console",
      redirect_url: "https://console.test/v1/webapi/oidc/callback",
      ...mapping("devs"),
      ...spec,
    },
  });
}

export function mapping(value: string, role = "access", claim = "groups") {
  return { claims_to_roles: [{ claim, value, roles: [role] }] };
}
