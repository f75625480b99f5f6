import { z } from "zod";
import { header } from "./metadata";
import { checkAllow, checkDeny, checkImpersonate, checkKubernetesResources } from "./role-checks";
import { roleOptionsSchema } from "./role-options";
import { dictionary, duration, integer, partial, stringOrStrings, strings, struct } from "./schema";
import { parseWith } from "./validate";

export const ROLE_VERSIONS = ["v3", "v4", "v5", "v6", "v7", "v8"] as const;

/** The fields of `allow` and `deny` that hold a label map. Each has a twin, `<field>_expression`. */
export const LABEL_FIELDS = [
  "node_labels",
  "app_labels",
  "db_labels",
  "db_service_labels",
  "kubernetes_labels",
  "windows_desktop_labels",
  "cluster_labels",
  "group_labels",
  "workload_identity_labels",
  "linux_desktop_labels",
  "beam_labels",
] as const;
export type LabelField = (typeof LABEL_FIELDS)[number];

/** Label key to patterns. It has no prototype, and no list in it is empty. */
export type LabelMap = Record<string, string[]>;

// Teleport's storage turns an empty list into the empty pattern.
const labelMap: z.ZodType<LabelMap> = dictionary(stringOrStrings.transform((list) => (list.length > 0 ? list : [""])));

const selectors = Object.fromEntries(
  LABEL_FIELDS.flatMap((field): [string, z.ZodType][] => [
    [field, labelMap],
    [`${field}_expression`, z.string()],
  ]),
) as Record<LabelField, typeof labelMap> & Record<`${LabelField}_expression`, z.ZodString>;

const rule = struct({
  resources: strings.min(1),
  verbs: strings.min(1),
  where: z.string().optional(),
  actions: strings.optional(),
});

const kubernetesResource = struct({
  kind: z.string(),
  api_group: z.string().optional(),
  namespace: z.string().optional(),
  name: z.string().min(1),
  verbs: strings.optional(),
});

const claimsToRoles = z.array(partial({ claim: z.string(), value: z.string(), roles: strings }));

const conditions = {
  ...selectors,
  logins: strings,
  windows_desktop_logins: strings,
  linux_desktop_logins: strings,
  db_users: strings,
  db_names: strings,
  db_roles: strings,
  kubernetes_groups: strings,
  kubernetes_users: strings,
  aws_role_arns: strings,
  azure_identities: strings,
  gcp_service_accounts: strings,
  host_groups: strings,
  host_sudoers: strings,
  desktop_groups: strings,
  rules: z.array(rule),
  kubernetes_resources: z.array(kubernetesResource),
  db_permissions: z.array(partial({ permissions: strings, match: labelMap })),
  impersonate: partial({ users: strings, roles: strings, where: z.string() }, checkImpersonate),
  request: partial({
    roles: strings,
    search_as_roles: strings,
    suggested_reviewers: strings,
    claims_to_roles: claimsToRoles,
    annotations: dictionary(stringOrStrings),
    max_duration: duration,
    reason: partial({ mode: z.string(), prompt: z.string() }),
    thresholds: z.array(partial({ name: z.string(), filter: z.string(), approve: integer, deny: integer })),
    kubernetes_resources: z.array(partial({ kind: z.string(), api_group: z.string() })),
  }),
  review_requests: partial({
    roles: strings,
    preview_as_roles: strings,
    claims_to_roles: claimsToRoles,
    where: z.string(),
  }),
  require_session_join: z.array(
    partial({
      name: z.string(),
      filter: z.string(),
      kinds: strings,
      modes: strings,
      count: integer,
      on_leave: z.string(),
    }),
  ),
  join_sessions: z.array(partial({ name: z.string(), roles: strings, kinds: strings, modes: strings })),
  spiffe: z.array(partial({ path: z.string(), dns_sans: strings, ip_sans: strings })),
  github_permissions: z.array(partial({ orgs: strings })),
  account_assignments: z.array(partial({ account: z.string(), permission_set: z.string() })),
  mcp: partial({ tools: strings }),
};

export const allowSchema = partial(conditions, (fields, context) => checkAllow(LABEL_FIELDS, fields, context));
const deny = partial(conditions, (fields, context) => checkDeny(LABEL_FIELDS, fields, context));

export const roleSchema = struct(
  {
    ...header("role"),
    version: z.enum(ROLE_VERSIONS),
    spec: struct({
      options: roleOptionsSchema.prefault({}),
      allow: allowSchema.prefault({}),
      deny: deny.prefault({}),
    }).prefault({}),
  },
  checkKubernetesResources,
);

export type Role = z.output<typeof roleSchema>;
export type RoleConditions = z.output<typeof allowSchema>;
export type RoleOptions = z.output<typeof roleOptionsSchema>;
export type RoleRule = z.output<typeof rule>;

/**
 * The typed view of a role as `tctl get` prints it or an admin writes it. It fills in no version defaults and does not
 * look into patterns, templates or expressions. Throws `InvalidResourceError` for a role that Teleport refuses.
 */
export function parseRole(value: unknown): Role {
  return parseWith(roleSchema, value);
}
