import fc from "fast-check";
import type { AccessRequest } from "@/lib/rbac/access";
import { role } from "@/lib/rbac/testing/roles";

// Roles over a small vocabulary, and requests that between them hit most of what those roles can tell apart.

const VALUES = [
  ...["a", "b", "", "*", "a*", "*b", "x-a", "^(a|b)$", "^a|b$", "^x-.*$", "^(?i)A$", "^($"],
  ...[
    "{{external.t}}",
    "{{external.u}}",
    "x-{{external.t}}",
    "{{external.t}}*",
    "{{email.local(external.t)}}",
    "{{internal.nope}}",
  ],
  ...[
    '{{regexp.replace(external.t, "^x-(.*)$", "$1")}}',
    '{{regexp.replace(external.u, "^a$", "*")}}',
    "{{user.metadata.name}}",
  ],
];

const CONDITIONS = [
  'labels.k == "a"',
  'labels.k != ""',
  "labels.k == labels.j",
  "labels.j == user.metadata.name",
  "contains(user.spec.traits.t, labels.k)",
  'contains(user.spec.traits.u, "a")',
  "contains(email.local(user.spec.traits.t), labels.k)",
  'contains(strings.lower(labels.k), "a")',
  "contains(strings.upper(user.spec.traits.t), labels.j)",
  "contains_any(user.spec.traits.t, user.spec.traits.u)",
  "contains_all(user.spec.traits.t, user.spec.traits.u)",
  'contains_all(user.spec.traits.t, labels_matching("*"))',
  'contains(labels_matching("^[kz].*$"), "a")',
  'regexp.match(user.spec.traits.t, "x-*")',
  'regexp.match(labels.j, "^($")',
  'labels[labels.k] == "a"',
];

const WHERES = [
  "contains(session.participants, user.metadata.name)",
  'equals(resource.metadata.name, "a")',
  "has_prefix(resource.metadata.name, user.metadata.name)",
  'is_subset(session.participants, "a")',
  'contains_any(session.participants, user.spec.traits["t"])',
  "nope(",
];

const expression = (conditions: string[]) =>
  fc.letrec<{ expression: string }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...conditions),
      tie("expression").map((inner) => `!(${inner})`),
      fc
        .tuple(tie("expression"), fc.constantFrom("&&", "||"), tie("expression"))
        .map((parts) => `(${parts.join(" ")})`),
    ),
  })).expression;

const few = <T>(items: T[], minLength = 1) => fc.uniqueArray(fc.constantFrom(...items), { minLength, maxLength: 2 });
const sometimes = <T>(arbitrary: fc.Arbitrary<T>, oneIn: number) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: oneIn - 1 }, { arbitrary, weight: 1 });

const labelMap = fc.oneof(
  {
    arbitrary: fc.dictionary(fc.constantFrom("k", "k", "k", "j", "j", "{{external.u}}"), few(VALUES), {
      minKeys: 1,
      maxKeys: 2,
    }),
    weight: 6,
  },
  { arbitrary: fc.constant({ "*": ["*"] }), weight: 1 },
);

const NAMES = ["a", "b", "A", "{{external.t}}", "x-{{external.u}}", "{{email.local(external.t)}}"];
const rule = fc.record({
  resources: few(["role", "node", "*"]),
  verbs: few(["read", "list", "readnosecrets", "*"]),
  where: sometimes(expression(WHERES), 2),
});

const section = (field: string, lists: string[], rarity: number) =>
  field === "rules"
    ? fc.record({ rules: sometimes(fc.array(rule, { minLength: 1, maxLength: 2 }), rarity) })
    : fc.record({
        [field]: sometimes(labelMap, rarity),
        [`${field}_expression`]: sometimes(expression(CONDITIONS), 3 * rarity),
        ...Object.fromEntries(
          lists.map((list) => [list, sometimes(few(list.startsWith("db") ? [...NAMES, "*"] : NAMES), rarity)]),
        ),
      });

export const SUBJECTS = {
  node: { field: "node_labels", lists: ["logins"], principals: ["login"] },
  db: { field: "db_labels", lists: ["db_users", "db_names"], principals: ["dbUser", "dbName"] },
  kube_cluster: { field: "kubernetes_labels", lists: ["kubernetes_groups"], principals: ["kubernetesGroup"] },
  remote_cluster: { field: "cluster_labels", lists: [], principals: [] },
  api: { field: "rules", lists: [], principals: [] },
};
export type SubjectKind = keyof typeof SUBJECTS;

/** Two sets of roles that share most of their clauses, so that many pairs are equivalent or nearly so. */
export function nearbyRoleSets(kind: SubjectKind) {
  const { field, lists } = SUBJECTS[kind];
  const spec = fc.record({ allow: section(field, lists, 1), deny: section(field, lists, 3) });
  return fc.tuple(spec, spec, spec, fc.nat(6)).map(([base, other, extra, change]) => {
    const mixed = (part: "allow" | "deny", name: string) => ({
      ...base,
      [part]: { ...base[part], [name]: other[part][name] },
    });
    const sets = [
      [[base], [mixed("allow", field)]],
      [[base], [mixed("deny", field)]],
      [[base], [mixed("allow", `${field}_expression`)]],
      [[base], [mixed("allow", lists[0] ?? field)]],
      [[base], [base, extra]],
      [
        [base, extra],
        [extra, base],
      ],
      [
        [base, extra],
        [other, extra],
      ],
    ][change]!;
    return sets.map((specs) => specs.map((each) => role(JSON.parse(JSON.stringify(each)))));
  });
}

const LABEL_VALUES = [undefined, undefined, "", "a", "b", "A", "ab", "x-a", "a\n", "j"];
const TRAIT_VALUES = ["a", "b", "", "x-a", "a@x", "k", "j", "A"];

export function requests(kind: SubjectKind): fc.Arbitrary<AccessRequest> {
  const label = fc.constantFrom(...LABEL_VALUES);
  const name = fc.constantFrom("a", "b", "A", "x-a");
  const user = fc.record({ name, traits: fc.record({ t: few(TRAIT_VALUES, 0), u: few(TRAIT_VALUES, 0) }) });
  if (kind === "api") {
    return fc.record({
      user,
      verb: fc.constantFrom("read", "list", "readnosecrets", "delete"),
      resource: fc.record({
        kind: fc.constantFrom("role", "node", "user"),
        metadata: fc.record({ name: fc.constantFrom("a", "ab", "") }),
      }),
      context: fc.record({ session: fc.record({ participants: few(["a", "b", "A"], 0) }) }),
    });
  }
  const labels = fc
    .record({ k: label, j: label, a: sometimes(label, 2), z: sometimes(label, 3) })
    .map((all) => JSON.parse(JSON.stringify(all)));
  const resource = fc.record({
    kind: fc.constant(kind),
    metadata: fc.record({ labels }),
    spec: fc.record({ protocol: fc.constantFrom("postgres", "mysql", "cockroachdb") }),
  });
  return fc.record({
    user,
    resource,
    ...Object.fromEntries(SUBJECTS[kind].principals.map((principal) => [principal, name])),
  });
}
