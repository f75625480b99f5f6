import { z } from "zod";
import { header } from "./metadata";
import { allowSchema, LABEL_FIELDS } from "./role";
import { bool, complain, dictionary, partial, stringOrStrings, strings, struct, text } from "./schema";
import { parseWith } from "./validate";

const PRINCIPAL_FIELDS = `logins windows_desktop_logins db_users db_names kubernetes_groups kubernetes_users
  aws_role_arns azure_identities gcp_service_accounts`.split(/\s+/);

const SELECTOR_FIELDS = [
  ...LABEL_FIELDS.filter((field) => !/^(linux_desktop|beam)_/.test(field)).flatMap((field) => [
    field,
    `${field}_expression`,
  ]),
  "github_permissions",
  "rules",
];

/** An access, written as the `allow` block that would grant it. A field that no proof looks at would pass unchecked. */
const access = allowSchema.superRefine((block, context) => {
  const fields = Object.keys(block);
  for (const field of fields.filter((name) => !SELECTOR_FIELDS.includes(name) && !PRINCIPAL_FIELDS.includes(name))) {
    complain(context, [field], `a policy cannot speak of ${field}`, "use label selectors, principals and rules");
  }
  if (!fields.some((field) => SELECTOR_FIELDS.includes(field))) {
    complain(context, [], "this selects nothing", "add a selector, such as node_labels: {'*': '*'}");
  }
});

const example = struct({
  expect: z.enum(["allow", "deny"]),
  kind: z.string().min(1),
  ...z
    .object({
      user: partial({ name: z.string(), traits: dictionary(stringOrStrings) }),
      labels: dictionary(text),
      protocol: z.string(),
      verb: z.string(),
      login: z.string(),
      db_user: z.string(),
      db_name: z.string(),
      kubernetes_group: z.string(),
      kubernetes_user: z.string(),
      aws_role_arn: z.string(),
      azure_identity: z.string(),
      gcp_service_account: z.string(),
    })
    .partial().shape,
});

const spec = struct(
  {
    /** Names, globs or `^…$` regexes. */
    roles: strings.min(1),
    except_roles: strings.optional(),
    /** Judge someone who holds all of the roles, and not each role by itself. */
    together: bool.optional(),
    never: access.optional(),
    always: access.optional(),
    within: strings.min(1).optional(),
    examples: z.array(example).min(1).optional(),
  },
  (fields, context) => {
    if (["never", "always", "within", "examples"].some((claim) => fields[claim] !== undefined)) return;
    complain(context, [], "the policy states nothing", "add never, always, within or examples");
  },
);

export const policySchema = struct({ ...header("role_policy"), version: z.enum(["v1"]), spec });

export type Policy = z.output<typeof policySchema>;
export type PolicyExample = z.output<typeof example>;

/** Throws `InvalidResourceError`. */
export function parsePolicy(value: unknown): Policy {
  return parseWith(policySchema, value);
}
