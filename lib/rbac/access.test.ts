import { describe, expect, test } from "vitest";
import { readJsonLines } from "@/lib/testing/fixtures";
import { checkAccess, type AccessRequest } from "./access";
import { allowing, EVERYTHING, resource, role } from "./testing/roles";

type Case = AccessRequest & { id: string; roles: object[]; allowed: boolean };

const alice = { name: "alice", traits: {} };
const allowed = (roles: object[], target: object, extra = {}) =>
  checkAccess({ roles, user: alice, resource: target, ...extra }).allowed;

describe("Teleport's own verdicts", () => {
  const cases = readJsonLines<Case>("rbac/access.jsonl");

  test("all 1,499 agree", () => {
    expect(cases).toHaveLength(1499);
    expect(cases.filter((item) => checkAccess(item).allowed !== item.allowed).map(({ id }) => id)).toEqual([]);
  });

  test("each names a clause that settled it", () => {
    const unexplained = cases.filter(
      (item) => item.roles.length > 0 && !checkAccess(item).reasons.some((r) => r.decisive),
    );
    expect(unexplained.map(({ id }) => id)).toEqual([]);
  });
});

describe("reasons", () => {
  test("point at the denied login, not at deny labels that matched only in part", () => {
    const roles = [
      allowing(
        { logins: ["root"], node_labels: EVERYTHING },
        { logins: ["root"], node_labels: { env: "prod", team: "db" } },
      ),
    ];
    const decision = checkAccess({ roles, user: alice, resource: resource("node", { env: "prod" }), login: "root" });
    expect(decision.summary).toBe('Denied by role "role".');
    expect(decision.reasons.filter((reason) => reason.decisive)).toMatchObject([
      { path: ["spec", "deny", "logins"], message: 'The login "root" is denied.' },
    ]);
  });

  test("say when a missing trait left a template empty", () => {
    const roles = [allowing({ app_labels: { team: "{{external.team}}" } })];
    const [reason] = checkAccess({ roles, user: alice, resource: resource("app", { team: "web" }) }).reasons;
    expect(reason?.message).toContain(`the user's "team" trait yields no value`);
  });
});

describe("principals", () => {
  const postgres = resource("db", {}, { protocol: "postgres" });

  test("a database user and name must come from one role", () => {
    const users = allowing({ db_labels: EVERYTHING, db_users: ["app"] });
    const names = allowing({ db_labels: EVERYTHING, db_names: ["*"] });
    expect(allowed([users, names], postgres, { dbUser: "app" })).toBe(true);
    expect(allowed([users, names], postgres, { dbUser: "app", dbName: "orders" })).toBe(false);
  });

  test("MySQL ignores database names, and CockroachDB the case of users", () => {
    const roles = [allowing({ db_labels: EVERYTHING, db_users: ["App"] })];
    expect(allowed(roles, resource("db", {}, { protocol: "mysql" }), { dbUser: "App", dbName: "x" })).toBe(true);
    expect(allowed(roles, resource("db", {}, { protocol: "cockroachdb" }), { dbUser: "aPP" })).toBe(true);
    expect(allowed(roles, postgres, { dbUser: "aPP" })).toBe(false);
  });

  test.each([
    ["db", "db_labels", "db_users", "dbUser", false],
    ["app", "app_labels", "azure_identities", "azureIdentity", false],
    ["app", "app_labels", "gcp_service_accounts", "gcpServiceAccount", false],
    ["app", "app_labels", "aws_role_arns", "awsRoleArn", true],
    ["node", "node_labels", "logins", "login", true],
    ["windows_desktop", "windows_desktop_labels", "windows_desktop_logins", "login", true],
  ])("on a %s (%s), '*' in deny.%s leaves the %s allowed: %s", (kind, labels, field, name, expected) => {
    const roles = [allowing({ [labels]: EVERYTHING, [field]: ["x"] }, { [field]: ["*"] })];
    expect(allowed(roles, resource(kind), { [name]: "x" })).toBe(expected);
  });

  test("Kubernetes groups and users are pooled across roles", () => {
    const groups = allowing({ kubernetes_labels: EVERYTHING, kubernetes_groups: ["view"] });
    const users = allowing({ kubernetes_labels: EVERYTHING, kubernetes_users: ["dev"] });
    expect(allowed([groups, users], resource("kube_cluster"), { kubernetesGroup: "view", kubernetesUser: "dev" })).toBe(
      true,
    );
  });

  test("a denied Kubernetes group counts only while its role has no deny selector", () => {
    const grant = allowing({ kubernetes_labels: EVERYTHING, kubernetes_groups: ["view"] });
    const ask = (deny: object) =>
      allowed([grant, allowing({}, deny)], resource("kube_cluster"), { kubernetesGroup: "view" });
    expect(ask({ kubernetes_groups: ["view"] })).toBe(false);
    expect(ask({ kubernetes_groups: ["view"], kubernetes_labels: { env: "prod" } })).toBe(true);
  });
});

describe("other kinds", () => {
  test("a leaf cluster without labels is open until some role has a cluster selector", () => {
    const leaf = resource("remote_cluster");
    expect(allowed([role({})], leaf)).toBe(true);
    expect(allowed([role({})], resource("remote_cluster", { env: "prod" }))).toBe(false);
    expect(allowed([role({}), allowing({ cluster_labels: { env: "dev" } })], leaf)).toBe(false);
    expect(allowed([], leaf)).toBe(false);
  });

  test("a Git server is selected by its organisation", () => {
    const roles = [allowing({ github_permissions: [{ orgs: ["acme"] }] })];
    expect(allowed(roles, resource("git_server", {}, { github: { organization: "acme" } }))).toBe(true);
    expect(allowed(roles, resource("git_server", {}, { github: { organization: "other" } }))).toBe(false);
  });

  test("an empty map in a v3 role becomes the wildcard", () => {
    expect(allowed([role({ allow: { app_labels: {} } }, { version: "v3" })], resource("app"))).toBe(true);
  });
});

describe("odd input", () => {
  test("names that JavaScript objects inherit are ordinary keys", () => {
    const deny = JSON.parse('{"app_labels": {"__proto__": "x"}}');
    const roles = [allowing({ app_labels: EVERYTHING }, deny)];
    expect(allowed(roles, resource("app", JSON.parse('{"__proto__": "x"}')))).toBe(false);
    expect(allowed([allowing({ app_labels: { constructor: "*" } })], resource("app"))).toBe(false);
  });

  test.each([
    [{ resource: resource("widget") }, /kind "widget"/],
    [{ resource: resource("app"), login: "root" }, /an app has no login/],
    [{ resource: resource("app"), user: { name: "a", traits: { team: "web" } } }, /"team" must be a list/],
  ])("a request that makes no sense is refused with its cause (%#)", (request, message) => {
    expect(() => checkAccess({ roles: [], user: alice, ...request } as never)).toThrow(message);
  });
});
