import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thirdPartyPath } from "@/lib/testing/fixtures";
import { seeded } from "@/lib/testing/seeded";
import type { FieldPath } from "./diagnostic";
import { type Edit, editValue } from "./edits";
import { readResources } from "./read";
import { editYaml } from "./yaml-edit";
import { readYaml } from "./yaml-reader";
import { toYaml } from "./yaml-writer";

const set = (path: string, value: unknown): Edit => ({ op: "set", path: steps(path), value });
const remove = (path: string): Edit => ({ op: "remove", path: steps(path) });
const rename = (path: string, key: string): Edit => ({ op: "rename", path: steps(path), key });
const steps = (path: string): FieldPath => path.split(".").map((step) => (/^\d+$/.test(step) ? Number(step) : step));

test.each<[string, string, Edit, string]>([
  ["a value keeps its comment", "a: 1   # one\nb: 2\n", set("a", "x"), "a: x   # one\nb: 2\n"],
  ["a value is quoted where it must be", "a: x\n", set("a", ["*", "yes", "a,b"]), `a: ['*', "yes", 'a,b']\n`],
  [
    "a new key follows its siblings",
    "a:\n    b: 1 # b\n# c\nc: 2",
    set("a.d", 3),
    "a:\n    b: 1 # b\n    d: 3\n# c\nc: 2",
  ],
  ["missing parents are made", "a: 1", set("b.c.d", ["x"]), "a: 1\nb:\n  c:\n    d: [x]"],
  ["an empty key is filled", "a: # why\nb: 1\n", set("a.c", 2), "a: # why\n  c: 2\nb: 1\n"],
  ["an empty map opens up", "a: {} # why\n", set("a.c", 2), "a: # why\n  c: 2\n"],
  ["a block list grows in its style", "a:\n- x # x\n", set("a", ["x", "z"]), "a:\n- x # x\n- z\n"],
  ["a list loses only its item", "a:\n- w\n# x\n- x\n- z # z\n", set("a", ["w", "z"]), "a:\n- w\n# x\n- z # z\n"],
  ["a flow list keeps its quotes", `a: ["x", "w"]\n`, set("a", ["x", "w", "z"]), `a: ["x", "w", z]\n`],
  ["a flow list loses its first", "a: [x, z]\n", remove("a.0"), "a: [z]\n"],
  ["a flow list loses its last", "a: [x, z]\n", remove("a.1"), "a: [x]\n"],
  ["a flow list on several lines", "a: [\n  x # x\n]\n", set("a.1", "z"), "a: [\n  x, # x\n  z\n]\n"],
  ["a scalar that stands for a list", "a: x\n", set("a.0", "z"), "a: z\n"],
  ["a scalar becomes a list", "a: x # x\n", set("a.1", "z"), "a: [x, z] # x\n"],
  [
    "the last entry leaves an empty map",
    "a: # why\n  # b\n  b: 1\nc: 2\n",
    remove("a.b"),
    "a: {} # why\n  # b\nc: 2\n",
  ],
  ["the first key of an item", "a:\n  - b: 1\n    c: 2\n", remove("a.0.b"), "a:\n  - c: 2\n"],
  ["a map joins a list", "a:\n  - b: 1\n", set("a.1", { b: 2, c: ["x"] }), "a:\n  - b: 1\n  - b: 2\n    c: [x]\n"],
  ["a key is renamed in place", "a:\n  b: [x] # b\n  c: 1\n", rename("a.b", "*"), "a:\n  '*': [x] # b\n  c: 1\n"],
  ["a block of text stays one", "a: |\n  x\nb: 1\n", set("a", "x\nz\n"), "a: |\n  x\n  z\nb: 1\n"],
  ["an alias is written out", "a: &s [x]\nb: *s\n", set("b.1", "z"), "a: &s [x]\nb: [x, z]\n"],
  ["separators around the document", "# top\n---\na: 1\n---\n", set("b", 2), "# top\n---\na: 1\nb: 2\n---\n"],
  ["Windows line ends", "a: 1\r\nb: 2\r\n", set("b", 3), "a: 1\nb: 3\n"],
  ["JSON", `{"a": {"b": 1}}`, set("a.c", "x"), `{"a": {"b": 1, c: x}}`],
  ["what is not there is not removed", "a: 1\n", remove("b.c"), "a: 1\n"],
])("%s", (_, before, edit, after) => {
  expect(editYaml(before, [edit])).toBe(after);
});

test("a field is found in any case, and a label key only in its own", () => {
  const before = "kind: role\nSpec:\n  Allow:\n    node_labels:\n      Env: a\n";
  expect(editYaml(before, [set("spec.allow.node_labels.env", "b")])).toBe(`${before}      env: b\n`);
});

test.each<[string, string, Edit, RegExp]>([
  ["an anchor that others share", "a: &s [x] # both\nb: *s # too\n", set("a.0", "z"), /shared through an anchor/],
  ["to uncover a repeated key's earlier value", "a: 1\na: 2\nb: 3\n", remove("a"), /repeated/],
  ["a key that is taken", "a: 1\nb: 2\n", rename("a", "b"), /there already/],
  ["broken text", "a: [\n", set("a", 1), /corrected first/],
])("it refuses %s", (_, before, edit, message) => {
  expect(() => editYaml(before, [edit])).toThrow(message);
});

describe("any run of edits", () => {
  const ROLE = `# head
kind: role
unknown: {kept: true} # beside
spec:
  # above allow
  allow:
    logins:
    - root
    - "admin"
    node_labels: {env: [dev, 'a b'], team: x}
    app_labels:
      env: [
        dev,
        test,
      ]
      team: x
  # above deny
  deny:
# foot
`;
  const word = fc.oneof(
    fc.constantFrom("*", "^a|b$", "{{external.a}}", "no", "1", "a: b", "#", "", "a\nb"),
    fc.string(),
  );
  const path = fc
    .tuple(
      fc.constantFrom("allow", "deny"),
      fc.constantFrom("logins", "node_labels.env", "node_labels.team", "app_labels.env", "app_labels.new"),
    )
    .map(([section, field]) => `spec.${section}.${field}`);
  const edit = fc.oneof(
    fc.tuple(path, fc.oneof(word, fc.array(word, { maxLength: 3 }))).map(([at, value]) => set(at, value)),
    fc.tuple(path, fc.constantFrom("", ".0", ".1")).map(([at, index]) => remove(at + index)),
  );

  test.each([ROLE, toYaml(readYaml(ROLE).value)])("gives the edited value and keeps every comment", (text) => {
    const comments = text.match(/# \w.*/g) ?? [];
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 8 }), (edits) => {
        const result = editYaml(text, edits);
        expect(readYaml(result).value).toEqual(editValue(readYaml(text).value, edits));
        expect(comments.filter((comment) => !result.includes(comment))).toEqual([]);
      }),
      seeded(200),
    );
  });
});

const PUBLIC = thirdPartyPath("rbac/public");

function* pathsIn(value: unknown, path: FieldPath): Generator<FieldPath> {
  yield path;
  if (typeof value !== "object" || value === null) return;
  for (const [key, item] of Object.entries(value))
    yield* pathsIn(item, [...path, Array.isArray(value) ? Number(key) : key]);
}

test.skipIf(!PUBLIC)("every field of roles that people have published can be changed and removed", () => {
  const files = readdirSync(PUBLIC!, { recursive: true, encoding: "utf8" }).filter((file) => /\.ya?ml$/.test(file));
  const roles = files.flatMap(
    (file) => readResources(readFileSync(join(PUBLIC!, file)), { kinds: ["role"] }).resources,
  );
  expect(roles.length).toBeGreaterThan(40);
  for (const { text, value } of roles.filter((role) => readYaml(role.text).warnings.length === 0)) {
    for (const path of pathsIn(value.spec, ["spec"])) {
      const edits: Edit[] = [
        { op: "remove", path },
        { op: "set", path, value: ["new", { a: "*" }] },
      ];
      for (const edit of edits)
        expect(toYaml(readYaml(editYaml(text, [edit])).value)).toBe(toYaml(editValue(value, [edit])));
    }
  }
});
