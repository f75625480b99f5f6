import fc from "fast-check";
import { resource, role } from "@/lib/rbac/testing/roles";

const pick = fc.constantFrom;
const few = <T>(item: fc.Arbitrary<T>, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const sometimes = <T>(item: fc.Arbitrary<T>) => fc.oneof(item, fc.constant(undefined));
const rarely = <T>(item: fc.Arbitrary<T>) => fc.oneof(item, { arbitrary: fc.constant(undefined), weight: 4 });
const defined = (fields: object) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value));

const VALUES = ["dev", "prod", "ann", "", "env", "a@b.io"];
const NAMES = ["root", "ann", "app"];

const pattern = pick(
  ...VALUES,
  ...["*", "*", "d*", "^d|d$", "(dev|prod)", "^($", "{{external.team}}", "{{internal.logins}}", "{{broken"],
);
const labelMap = fc.oneof(
  fc.constant({ "*": "*" }),
  fc.dictionary(pick("env", "team", "{{external.key}}"), few(pattern, 1), { maxKeys: 2 }),
  fc.dictionary(pick("env", "team"), few(pattern, 1), { minKeys: 1, maxKeys: 1 }),
);
const comparison = pick(
  'labels.env == "dev"',
  'labels.team != ""',
  "labels.env == labels.team",
  "labels.team == user.metadata.name",
  'labels[labels.team] == "dev"',
  "contains(user.spec.traits.team, labels.team)",
  'contains(labels_matching("t*"), "dev")',
  'contains(email.local(labels.team), "a")',
  'regexp.match(labels.env, "^($")',
  "labels.env",
);
const expression = fc
  .tuple(comparison, pick("&&", "||"), pick("", "!"), comparison)
  .map(([left, operator, not, right]) => `${left} ${operator} ${not}(${right})`);

function conditions(often: typeof sometimes) {
  const names = (...more: string[]) => often(few(pick(...NAMES, "{{internal.logins}}", ...more), 1));
  const fields = ["node_labels", "db_labels", "kubernetes_labels", "app_labels"];
  return fc
    .record({
      ...Object.fromEntries(fields.map((field) => [field, often(labelMap)])),
      ...Object.fromEntries(fields.map((field) => [`${field}_expression`, rarely(often(expression))])),
      logins: names(),
      db_users: names("*"),
      db_names: names("*"),
      kubernetes_groups: names(),
      aws_role_arns: names(),
    })
    .map(defined);
}

const mostly = <T>(item: fc.Arbitrary<T>) => fc.option(item, { nil: undefined, freq: 4 });

export const anyRole = (name: string) =>
  fc
    .record({ allow: conditions(mostly), deny: sometimes(conditions(rarely)), version: pick("v3", "v7", "v7") })
    .map(({ allow, deny, version }) => role({ allow, deny }, { name, version }));

export const anyRoles = fc.tuple(anyRole("a"), anyRole("b"), anyRole("c"));

export const anyMember = fc.record({
  name: pick("ann", "bob"),
  roles: fc.shuffledSubarray(["a", "b", "c"]),
  traits: fc.dictionary(pick("team", "logins", "key"), few(pick(...VALUES, "*", "root", "^($"))),
});

const anyResource = fc
  .tuple(
    pick<[string, object]>(
      ["node", {}],
      ["node", {}],
      ["db", { protocol: "postgres" }],
      ["db", { protocol: "redis" }],
      ["kube_cluster", {}],
      ["app", {}],
      ["app", { cloud: "AWS" }],
    ),
    fc.dictionary(pick("env", "team", "tier"), pick(...VALUES)),
  )
  .map(([[kind, spec], labels]) => resource(kind, labels, spec));

export const anyResources = fc.array(anyResource, { minLength: 40, maxLength: 70 });

/** Every way to ask for a principal of `NAMES` on this resource, and for one that no role names. */
export function everyIdentity({ kind, spec }: ReturnType<typeof resource>): Record<string, string>[] {
  const each = (field: string, names = NAMES) => names.map((name) => ({ [field]: name }));
  if (kind === "node") return each("login");
  if (kind === "kube_cluster") return each("kubernetesGroup");
  if (kind === "app") return "cloud" in spec ? each("awsRoleArn") : [];
  const users = each("dbUser", [...NAMES, "*"]);
  if ("protocol" in spec && spec.protocol === "redis") return users;
  return users.flatMap((user) => each("dbName", [...NAMES, "*"]).map((name) => ({ ...user, ...name })));
}
