import { describe, expect, test } from "vitest";
import { checkAccess } from "./access";
import { isRuleAlwaysAllowed, mightRuleBeAllowed } from "./rules";
import { allowing } from "./testing/roles";

const user = { name: "alice", traits: { team: ["web", "db"] } };
const rule = (resources: string[], verbs: string[], where?: string) => ({ rules: [{ resources, verbs, where }] });
const allowed = (roles: object[], verb: string, kind: string, { resource = {}, ...context } = {}) =>
  checkAccess({ roles, user, verb, resource: { kind, ...resource }, context }).allowed;

test("a deny in any role beats every allow, the implicit role's too", () => {
  const roles = [allowing(rule(["*"], ["*"])), allowing({}, rule(["role", "node"], ["read"]))];
  expect(allowed(roles, "update", "role")).toBe(true);
  expect(allowed(roles, "read", "role")).toBe(false);
  expect(allowed([], "read", "node")).toBe(true);
  expect(allowed(roles, "read", "node")).toBe(false);
});

test("read covers readnosecrets, and nothing else implies anything", () => {
  expect(allowed([allowing(rule(["oidc"], ["read"]))], "readnosecrets", "oidc")).toBe(true);
  expect(allowed([allowing(rule(["oidc"], ["readnosecrets"]))], "read", "oidc")).toBe(false);
  expect(allowed([allowing(rule(["oidc"], ["read"]))], "list", "oidc")).toBe(false);
  expect(allowed([allowing(rule(["oi*"], ["read"]))], "read", "oidc")).toBe(false);
});

test("a broken condition refuses, in allow and in deny", () => {
  const broken = rule(["role"], ["read"], "nope(");
  const admin = allowing(rule(["*"], ["*"]));
  expect(allowed([allowing(broken), admin], "read", "role")).toBe(false);
  expect(allowed([admin, allowing({}, broken)], "read", "role")).toBe(false);
  expect(allowed([admin, allowing({}, broken)], "read", "user")).toBe(true);
});

test("a condition leaves a request possible but not certain", () => {
  const roles = [allowing(rule(["session"], ["list"], "contains(session.participants, user.metadata.name)"))];
  const request = { user, kind: "session", verb: "list" };
  expect(mightRuleBeAllowed(roles, request)).toBe(true);
  expect(isRuleAlwaysAllowed(roles, request)).toBe(false);
});

describe("where", () => {
  const context = {
    session: { participants: ["alice", "bob"], login: "root", interactive: true },
    resource: { metadata: { name: "dev-1", labels: { env: "dev" } }, spec: { type: "host" } },
    host_cert: { principals: ["a.example.com", "b.example.com"] },
  };

  test.each([
    ["contains(session.participants, user.metadata.name)", true],
    ['contains(session.login, "root")', false],
    ['contains(user.spec.roles, "role")', true],
    ['equals(resource.metadata.labels["env"], "dev")', true],
    ['resource.metadata.labels["missing"] == ""', true],
    ['user.spec.traits["team"] == "web"', false],
    ['user.spec.traits["team"] != "web"', true],
    ['equals(user.spec.traits["team"], set("web", "db"))', true],
    ['equals(user.spec.traits["team"], set("db", "web"))', false],
    ['equals(session.interactive, "")', false],
    ['contains_any(user.spec.traits["team"], set("db", "ops"))', true],
    ['contains_all(user.spec.traits["team"], set("db", "ops"))', false],
    ['contains_all(user.spec.traits["team"], set())', false],
    ['is_subset(host_cert.principals, "a.example.com", "b.example.com", "c")', true],
    ['is_subset(host_cert.principals, "a.example.com")', false],
    ['is_subset(host_cert.principals, set("a.example.com", "b.example.com"))', false],
    ['all_equal(user.spec.traits["none"], "x")', true],
    ['all_end_with(host_cert.principals, ".example.com")', true],
    ['has_prefix(resource.metadata.name, "dev-") && !has_prefix(session.participants, "a")', true],
    ['equals(system.catype(), "host")', true],
    ["can_view()", false],
    ['!equals(labels["env"], "dev")', false],
    ['!equals(resource.metadata.labels.env, "prod")', false],
  ])("%s is %s", (where, expected) => {
    expect(allowed([allowing(rule(["session"], ["read"], where))], "read", "session", context)).toBe(expected);
  });
});
