import { describe, expect, test } from "vitest";
import { filterFault, inMatchingOrder, matchPolicy } from "./policies";

const STRINGS = {
  all: ["sid", "user", "login", "cluster_name", "event", "code"],
  shell: ["proto", "server_id", "server_hostname", "server_addr", "session_recording"],
  k8s: ["cluster", "pod_name", "pod_namespace", "node_name", "container_name", "container_image"].map(
    (name) => `kubernetes_${name}`,
  ),
  db: ["db_service", "db_name", "db_user", "db_protocol", "db_uri"],
};
const LISTS = {
  all: ["access_requests", "user_roles"],
  shell: ["participants", "initial_command"],
  k8s: ["kubernetes_users", "kubernetes_groups"],
  db: ["db_roles"],
};
const MAPS = { all: [], shell: ["server_labels"], k8s: ["kubernetes_labels"], db: ["db_labels"] };
const GROUPS = { ssh: ["all", "shell"], k8s: ["all", "shell", "k8s"], db: ["all", "db"] };

/** Each field holds its own name, so that a test sees which one was read. */
function endEvent(kind: string) {
  const each = (table, value) => GROUPS[kind].flatMap((group) => table[group]).map((name) => [name, value(name)]);
  return Object.fromEntries([
    ...each(STRINGS, (name) => name),
    ...each(LISTS, (name) => [name]),
    ...each(MAPS, (name) => ({ from: name })),
    ["user_traits", { team: ["x"] }],
    ["ei", 1],
    ["interactive", true],
  ]);
}

const policy = (name: string, filter = "", kinds = ["ssh", "k8s", "db"]) => ({ name, filter, kinds, model: "m" });

function holds(filter: string, kind = "ssh"): boolean {
  expect(filterFault(filter)).toBeUndefined();
  return matchPolicy([policy("p", filter)], kind, endEvent(kind)).policy !== undefined;
}

test.each([
  ['equals("a", "a")', true],
  ['"a" == "A"', false],
  ['set("a", "b") == set("a", "b")', true],
  ['set("a", "b") == set("b", "a")', false],
  ['user.spec.traits["team"] == "x"', false],
  ["1 == 1", false],
  ["session.ei == session.ei", false],
  ["equals(session.interactive, session.interactive)", false],
  ['"a" != "a"', false],
  ['user.spec.traits["team"] != "x"', true],
  ['resource.metadata.labels["absent"] != "x"', true],
  ['resource.metadata.labels["absent"] == ""', true],
  ['user.spec.traits["constructor"] == set()', true],
  ['contains(set("a", "b"), "b")', true],
  ['contains(set("a"), "b")', false],
  ['contains("a", "a")', false],
  ['contains_all(set("a", "b"), set("b", "a"))', true],
  ['contains_all(set("a"), set("a", "b"))', false],
  ['contains_all(set("a"), set())', false],
  ["contains_all(set(), set())", false],
  ['contains_all(set("a"), "a")', false],
  ['contains_any(set("a"), set("b", "a"))', true],
  ['contains_any(set("a"), set("b"))', false],
  ['contains_any(set("a"), set())', false],
  ['contains_any(set("a"), "a")', false],
  ['set("a", "a") == set("a")', false],
  ['set("a", 1, set("b")) == set("a")', true],
  ['all_end_with("ab", "b")', true],
  ['all_end_with(set("ab", "c"), "b")', false],
  ['all_end_with(set(), "b")', true],
  ['all_equal("a", "a")', true],
  ['all_equal(set("a", "b"), "a")', false],
  ['all_equal(set(), "a")', true],
  ['is_subset("a", "a", "b")', true],
  ['is_subset(set("a"), "a", "b")', true],
  ['is_subset(set("a", "b"), "a")', false],
  ['is_subset(set(), "a")', true],
  ['is_subset(set("a"), set("a"))', false],
  ['has_prefix("ab", "a")', true],
  ['has_prefix("ab", "b")', false],
  ['has_prefix(set("ab"), "a")', false],
  ['"a" == "a" || "a" == "b" && "a" == "b"', true],
  ['!("a" == "a" || "a" == "b")', false],
  ['`a\\n` == "a\\\\n"', true],
])("%s is %s", (filter, expected) => expect(holds(filter)).toBe(expected));

describe.each([
  ["ssh", "node", "server_id", "server_labels", ["server_hostname", "server_addr", "", ""]],
  ["k8s", "kube_cluster", "kubernetes_cluster", "kubernetes_labels", ["", "", "", ""]],
  ["db", "db", "db_service", "db_labels", ["", "", "db_protocol", "db_uri"]],
])("in a %s session", (kind, resourceKind, name, labels, spec) => {
  const sessionFields = (table, filter) =>
    Object.entries<string[]>(table).flatMap(([group, names]) =>
      names.map((name) => filter(name, GROUPS[kind].includes(group) ? name : "")),
    );

  test.each([
    'user.metadata.name == "user"',
    'user.spec.roles == set("user_roles")',
    'user.spec.traits["team"] == set("x")',
    'session.user_traits["team"] == set("x")',
    `resource.kind == "${resourceKind}"`,
    `resource.metadata.name == "${name}"`,
    `resource.metadata.labels["from"] == "${labels}"`,
    ...["hostname", "addr", "protocol", "uri"].map((field, index) => `resource.spec.${field} == "${spec[index]}"`),
    ...sessionFields(STRINGS, (name, value) => `session.${name} == "${value}"`),
    ...sessionFields(LISTS, (name, value) => `session.${name} == set(${value && `"${value}"`})`),
    ...sessionFields(MAPS, (name, value) => `session.${name}["from"] == "${value}"`),
  ])("%s", (filter) => expect(holds(filter, kind)).toBe(true));
});

test.each([
  'resource.name == "a"',
  'cluster_name == "a"',
  'session.nonsense == "a"',
  'resource.spec.nonsense == "a"',
  'ssh_session.id == "a"',
  'resource.metadata.labels.env == "a"',
  'resource.kind == "node',
  "resource.kind == 'node'",
  '"a" < "b"',
  'contains(["a"], "a")',
  "true",
  "can_view()",
])("%s cannot be saved", (filter) => expect(filterFault(filter)).toMatchObject({ savable: false }));

test("policies are tried in order of their names' bytes", () => {
  const ordered = inMatchingOrder(["p2", "😀", "a", "p10", "ｚ", "B"].map((name) => policy(name)));
  expect(ordered.map(({ name }) => name)).toEqual(["B", "a", "p10", "p2", "ｚ", "😀"]);
});

test("the first that matches wins, and otherwise each says why it did not", () => {
  const misses = [policy("a", "", ["db"]), policy("b", '"a" == "b"')];
  expect(matchPolicy([...misses, policy("c"), policy("d")], "ssh", {}).policy.name).toBe("c");
  expect(matchPolicy(misses, "ssh", {})).toEqual({ reason: '"a" is not for ssh sessions; the filter of "b" is false' });
});

test("a filter that is no condition ends the matching", () => {
  expect(matchPolicy([policy("a", "session.user"), policy("b")], "ssh", {})).toEqual({
    reason: expect.stringContaining("unsupported type: string"),
    stoppedBy: "a",
  });
});
