import { z } from "zod";
import { quote } from "./diagnostic";
import { parseDuration } from "./duration";
import { header } from "./metadata";
import { choice, complain, duration, partial, secret, stringOrStrings, strings, struct, text } from "./schema";
import { parseWith } from "./validate";
import { fieldOf } from "./value";

const RESERVED_NAMES = ["local", "passwordless", "headless"];

export const ENTRA_GROUP_TYPES = ["security-groups", "directory-roles", "all-groups"] as const;

const maxAge = duration.superRefine((value, context) => {
  const ms = parseDuration(value) ?? 0;
  if (ms < 0) complain(context, [], "cannot be negative");
  else if (ms % 1000 !== 0) complain(context, [], `${quote(value)} is invalid, cannot have sub-second units`);
});

const clientSecret = secret.superRefine((value, context) => {
  if (value.startsWith("file://")) complain(context, [], "cannot name a file", "give the secret itself");
});

const addressRange = text.superRefine((value, context) => {
  if (z.cidrv4().safeParse(value).success || z.cidrv6().safeParse(value).success) return;
  complain(context, [], `is a bad CIDR range: ${quote(value)}`, "write a range such as 192.168.1.0/24");
});

const requestObjectMode = choice(["none", "signed"]);

const mapping = struct({ claim: text, value: text, roles: strings.prefault([]) }, ({ claim, name, roles }, context) => {
  // Teleport takes this, and the entry then matches nobody.
  if (claim === "") {
    const hint = name === undefined ? undefined : "write claim: in place of name:, which belongs to SAML connectors";
    complain(context, ["claim"], "is required", hint);
  }
  if (Array.isArray(roles) && roles.length === 0)
    complain(context, ["roles"], "is empty", "add roles in claims_to_roles");
});

const optionalFields = z.object({
  issuer_url: z.string(),
  client_secret: clientSecret,
  display: z.string(),
  scope: strings,
  prompt: z.string(),
  acr_values: z.string(),
  provider: z.string(),
  max_age: maxAge,
  pkce_mode: choice(["enabled", "disabled"]),
  username_claim: z.string(),
  allow_unverified_email: z.boolean(),
  request_object_mode: requestObjectMode,
  user_matchers: strings,
  client_redirect_settings: partial({
    allowed_https_hostnames: strings,
    insecure_allowed_cidr_ranges: z.array(addressRange),
  }),
  mfa: partial({
    enabled: z.boolean(),
    client_id: z.string(),
    client_secret: clientSecret,
    acr_values: z.string(),
    prompt: z.string(),
    max_age: maxAge,
    request_object_mode: requestObjectMode,
  }),
  google_service_account_uri: z.string(),
  google_service_account: secret,
  google_admin_email: z.string(),
  entra_id_groups_provider: partial({
    disabled: z.boolean(),
    group_type: choice(ENTRA_GROUP_TYPES),
    graph_endpoint: z.string(),
  }),
});

function checkGoogleFields(spec: Record<string, unknown>, context: z.RefinementCtx): void {
  const { google_service_account_uri: uri, google_service_account: inline, google_admin_email: admin } = spec;
  if (uri && inline) complain(context, ["google_service_account_uri"], "cannot be used with google_service_account");
  if ((uri || inline) && !admin) complain(context, ["google_admin_email"], "is required with a service account");
  if (uri && !String(uri).startsWith("file://")) {
    complain(context, ["google_service_account_uri"], "must start with file://");
  }
}

const spec = struct(
  {
    client_id: z.string().min(1),
    redirect_url: stringOrStrings.prefault([]),
    claims_to_roles: z.array(mapping).prefault([]),
    ...optionalFields.partial().shape,
  },
  (fields, context) => {
    const { redirect_url: redirects, claims_to_roles: mappings } = fields;
    if (Array.isArray(redirects) && !redirects.some(Boolean)) {
      complain(context, ["redirect_url"], "is required", "it is normally https://HOST/v1/webapi/oidc/callback");
    }
    if (Array.isArray(mappings) && mappings.length === 0) {
      complain(context, ["claims_to_roles"], "is empty, authorization with connector would never assign any roles");
    }
    checkGoogleFields(fields, context);
  },
);

export const connectorSchema = struct(
  { ...header("oidc"), version: z.enum(["v2", "v3"]), spec: spec.prefault({}) },
  ({ metadata }, context) => {
    const name = fieldOf(metadata, "name");
    if (typeof name !== "string" || !RESERVED_NAMES.includes(name)) return;
    complain(context, ["metadata", "name"], `is an invalid connector name, ${name} is a reserved name`);
  },
);

export type Connector = z.output<typeof connectorSchema>;
export type ConnectorSpec = Connector["spec"];
export type ClaimMapping = ConnectorSpec["claims_to_roles"][number];

/** The typed view of an OIDC connector, in which `redirect_url` is always a list. Throws `InvalidResourceError`. */
export function parseConnector(value: unknown): Connector {
  return parseWith(connectorSchema, value);
}
