import fc from "fast-check";
import { expect, test } from "vitest";
import { SILENCE_LABEL } from "@/lib/rbac/lint/finding";
import { EVERYTHING, role } from "@/lib/rbac/testing/roles";
import { compare } from "../compare";
import { loadSolver } from "../node-solver";
import { seeded } from "../testing/patterns";
import { lintRoles } from "./lint";

const solver = await loadSolver();
const named = (specs: Record<string, object>) => Object.entries(specs).map(([name, spec]) => role(spec, { name }));
const found = (rule: string, roles: ReturnType<typeof named>, only?: string) =>
  lintRoles(solver, roles, { only, timeoutMs: 60_000 }).filter((finding) => finding.rule === rule);
const apps = (...env: string[]) => ({ allow: { app_labels: { env } } });

test("interchangeable roles make one finding, and a twin with a deny another", () => {
  const roles = named({
    list: apps("dev", "qa"),
    regex: apps("^(qa|dev)$"),
    expression: { allow: { app_labels_expression: 'labels.env == "qa" || labels.env == "dev"' } },
    denying: { ...apps("dev", "qa"), deny: { app_labels: { env: "prod" } } },
    other: apps("prod"),
  });
  expect(found("duplicate", roles)).toMatchObject([{ roles: ["list", "regex", "expression"] }]);
  expect(found("same-grants", roles)).toMatchObject([{ message: expect.stringContaining("what they deny") }]);
  expect(found("duplicate", roles, "regex")).toMatchObject([{ roles: ["regex", "list", "expression"] }]);
});

test("roles that only deny are duplicates only if they deny the same", () => {
  const roles = named({
    a: { deny: { logins: ["root"] } },
    b: { deny: { logins: ["admin"] } },
    c: { deny: { logins: ["root", "root"] } },
  });
  expect(lintRoles(solver, roles)).toMatchObject([{ rule: "duplicate", roles: ["a", "c"] }]);
});

test("a role is contained in a wider one, unless it allows something besides", () => {
  const requester = { allow: { app_labels: { env: "us-west" }, request: { roles: ["admin"] } } };
  expect(found("contained", named({ east: apps("us-east"), us: apps("us-*"), requester }))).toMatchObject([
    { roles: ["east", "us"] },
  ]);
});

test.each([
  [{}, true],
  [{ allow: { logins: ["root"] } }, true],
  [{ allow: { node_labels: EVERYTHING } }, true],
  [{ allow: { app_labels_expression: 'labels.a == "x" && labels.a == "y"' } }, true],
  [{ allow: { host_sudoers: ["ALL"] } }, true],
  [{ allow: { node_labels: EVERYTHING, host_sudoers: ["ALL"] } }, false],
  [{ allow: { windows_desktop_labels: EVERYTHING, desktop_groups: ["Administrators"] } }, false],
  [{ deny: { logins: ["root"] } }, false],
  [{ options: { max_session_ttl: "1h" } }, false],
  [{ allow: { request: { roles: ["admin"] } } }, false],
  [{ allow: { rules: [{ resources: ["role"], verbs: ["read"] }] } }, false],
])("%j grants nothing: %s", (spec, expected) => {
  expect(found("grants-nothing", named({ spec })).length).toBe(Number(expected));
});

test("a value is not redundant where removing it would make a wildcard", () => {
  expect(found("redundant-pattern", named({ a: { deny: { app_labels: { "*": ["*", "prod"] } } } }))).toEqual([]);
});

test("a cancelled selector, value, login or rule is pointed at", () => {
  const allow = {
    logins: ["root", "ubuntu"],
    node_labels: { env: ["dev", "prod"] },
    app_labels: { env: "prod-eu" },
    db_labels: { env: "prod" },
    rules: [{ resources: ["role"], verbs: ["delete"] }],
  };
  const deny = {
    logins: ["root"],
    node_labels: { env: "prod" },
    app_labels: { env: "prod*" },
    db_labels: { env: "prod", team: "db" },
    rules: [{ resources: ["*"], verbs: ["delete"] }],
  };
  expect(found("cancelled-allow", named({ a: { allow, deny } })).map(({ path }) => path?.slice(2).join())).toEqual([
    "node_labels,env,1",
    "logins,0",
    "app_labels",
    "rules,0",
  ]);
});

test.each([
  [["us-*", "us-east", "eu"], [1]],
  [["a", "b", "a"], [2]],
  [["a*", "a**"], [1]],
  [["a", "b", "^(a|b)$"], [2]],
  [["{{external.t}}", "*"], [0]],
  [["us-*", "*-1"], []],
  [["a", "^($", "a"], []],
])("of %j, those at %j are redundant", (patterns, indexes) => {
  expect(found("redundant-pattern", named({ a: apps(...patterns) })).map(({ path }) => path?.at(-1))).toEqual(indexes);
});

test("a label silences a rule for its role alone", () => {
  const roles = named({ a: apps("x", "x"), b: apps("y", "y"), c: apps("x") });
  roles[0]!.metadata.labels = { [SILENCE_LABEL]: "redundant-pattern, duplicate" };
  expect(lintRoles(solver, roles)).toMatchObject([{ rule: "redundant-pattern", roles: ["b"] }]);
});

test("a role past the limits is reported as undecided, and the others are still checked", () => {
  const deep = { allow: { app_labels_expression: `${"!".repeat(500)}labels.a` } };
  const findings = lintRoles(solver, named({ deep, a: apps("x"), b: apps("^x$") }));
  expect(findings.map(({ rule }) => rule).sort()).toEqual(["duplicate", "undecided"]);
});

test("the index misses no duplicate that comparing every pair finds", () => {
  const values = fc.constantFrom(
    ["a"],
    ["^a$"],
    ["a", "b"],
    ["^(b|a)$"],
    ["a*"],
    ["{{external.t}}"],
    ['{{external["t"]}}'],
    ["*"],
    [""],
  );
  const map = fc.dictionary(fc.constantFrom("k", "k", "k", "j"), values, { maxKeys: 2 });
  const spec = fc.record({
    allow: fc.record({ app_labels: map }),
    deny: fc.oneof(fc.constant({}), fc.constant({}), fc.record({ app_labels: map })),
  });
  fc.assert(
    fc.property(fc.array(spec, { minLength: 8, maxLength: 8 }), (specs) => {
      const roles = specs.map((each, index) => role(each, { name: `r${index}` }));
      const groups = roles.map((a) =>
        roles.filter((b) => compare(solver, [a], [b]).interchangeable).map(({ metadata }) => metadata.name),
      );
      const expected = new Set(groups.filter((group) => group.length > 1).map(String));
      expect(new Set(found("duplicate", roles).map((finding) => String(finding.roles)))).toEqual(expected);
    }),
    seeded(12),
  );
});
