import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { sampleValue } from "@/lib/prover/lint/sample-value";
import { isAllowed } from "@/lib/rbac/access";
import { allowing, EVERYTHING, resource, role } from "@/lib/rbac/testing/roles";
import { editValue } from "@/lib/resources/edits";
import { readResources } from "@/lib/resources/read";
import { parseRole, type Role } from "@/lib/resources/role";
import { parseUser } from "@/lib/resources/user";
import { fixturePath, thirdPartyPath } from "@/lib/testing/fixtures";
import { findTraps } from "./traps";

const trapsIn = (role: Role, users: object[] = []) => findTraps(role, { users: users.map(parseUser), sampleValue });
const selecting = (value: string, key = "env") => allowing({ node_labels: { [key]: value } });
const denying = (deny: object) => allowing({}, deny);
const reaches = (roles: Role[], labels: Record<string, string>, as = {}) =>
  isAllowed(roles, { user: { name: "ann" }, resource: resource("node", labels), ...as });
const ANYWHERE = allowing({ node_labels: EVERYTHING, logins: ["root"] });

function onlyTrap(role: Role, rule: string, users?: object[]) {
  const found = trapsIn(role, users);
  expect(found.map(({ rule }) => rule)).toEqual([rule]);
  return found[0];
}

/** The role after its one trap's edits, which must leave it with none. */
function fixed(role: Role) {
  const after = parseRole(editValue(role, trapsIn(role)[0].fix.edits));
  expect(trapsIn(after)).toEqual([]);
  return after;
}

describe("regex syntax read as text", () => {
  test.each([
    ["dev|staging", "dev", "^(dev|staging)$"],
    ["(dev|qa)-[0-9]+", "qa-1", "^(dev|qa)-[0-9]+$"],
    ["us-.*", "us-x", "^us-.*$"],
    ["(?i)^prod$", "PROD", "^(?i)prod$"],
    [String.raw`web\d`, "web0", String.raw`^web\d$`],
  ])("%s misses %s, and becomes %s", (pattern, missed, meant) => {
    expect(onlyTrap(selecting(pattern), "literal-regex").example).toBe(`It does not match "${missed}".`);
    expect(fixed(selecting(pattern)).spec.allow.node_labels.env).toEqual([meant]);
  });

  test.each(["^prod", "prod$", "(dev|qa)-*", "{{external.env}}-(a|b)"])("%s has no one right correction", (pattern) => {
    expect(onlyTrap(selecting(pattern), "literal-regex").fix.edits).toBeUndefined();
  });

  test.each([
    ...["2.*", "10.0.*", "*.example.com", "us-*", "db.prod", "c++", "Sales (EMEA)", "auth0|5f7c8ec7", "^a.*$"],
    '{{regexp.replace(external.groups, "^(a|b)-.*$", "$1")}}',
  ])("%s is left alone", (pattern) => {
    expect(trapsIn(selecting(pattern))).toEqual([]);
  });

  test("a host's glob may end in a dot and a star", () => {
    expect(trapsIn(selecting("web.*", "hostname"))).toEqual([]);
  });

  test("keys, principals and the patterns of expressions are looked at too", () => {
    onlyTrap(selecting("prod", "aws/*"), "literal-regex");
    onlyTrap(denying({ db_users: ["admin_*"] }), "literal-regex");
    onlyTrap(allowing({ app_labels_expression: 'regexp.match(labels.env, "dev|qa")' }), "literal-regex");
    expect(trapsIn(allowing({ db_users: ["*"], host_sudoers: ["ALL=(ALL) /bin/ls *"] }))).toEqual([]);
  });
});

describe("^a|b$", () => {
  test("lets in a value that the grouped form keeps out", () => {
    const loose = selecting("^test|staging$");
    const [, stray] = /"(.*)"/.exec(onlyTrap(loose, "loose-alternation").example);
    expect([loose, fixed(loose)].map((role) => reaches([role], { env: stray }))).toEqual([true, false]);
  });

  test("is found around a template", () => {
    expect(onlyTrap(selecting("^dev|{{external.env}}$"), "loose-alternation").example).toMatch(
      /^With the trait env: blue/,
    );
  });

  test.each(["^(a|b)$", "^a$|^b$", "^a.*|.*b$", "^[a|b]$", String.raw`^a\|b$`])("%s is sound", (pattern) => {
    expect(trapsIn(selecting(pattern))).toEqual([]);
  });
});

describe("denies", () => {
  test("several keys must all match, until they are joined with ||", () => {
    const deny = denying({ node_labels: { env: ["prod", "live-*"], team: "db" } });
    expect(onlyTrap(deny, "deny-needs-all-keys").example).toBe(
      "With a role that allows it, alice can see a node labelled env=prod.",
    );
    const nodes = [{ env: "prod" }, { env: "live-1" }, { team: "db" }, { env: "dev" }, {}];
    expect(nodes.map((labels) => reaches([ANYWHERE, fixed(deny)], labels))).toEqual([false, false, false, true, true]);
  });

  test("a key that matches the empty value gets no edit, as an expression cannot tell it from a missing one", () => {
    const { fix } = onlyTrap(denying({ node_labels: { pci: "*", env: "prod" } }), "deny-needs-all-keys");
    expect(fix.edits).toBeUndefined();
  });

  test.each([
    [{ node_labels: { team: "{{external.banned}}" } }, "alice (banned: blue) cannot see a node labelled team=blue."],
    [{ node_labels: { "{{external.key}}": "x" } }, "alice (key: blue) cannot see a node labelled blue=x."],
    [{ logins: ["{{external.banned}}"] }, "alice (banned: blue) cannot log in as blue to a node with no labels."],
  ])("a template fails open in %j", (deny, denied) => {
    expect(onlyTrap(denying(deny), "deny-fails-open").example).toContain(denied);
  });

  test("logins beside labels deny more than both together", () => {
    const { example } = onlyTrap(
      denying({ logins: ["root"], node_labels: { env: "prod" } }),
      "deny-login-beside-labels",
    );
    expect(example).toContain("cannot log in as root to a node with no labels");
    expect(example).toContain("cannot log in as guest to a node labelled env=prod");
  });

  test("a principal beside another kind's labels, or a Kubernetes group beside its own, is sound", () => {
    expect(trapsIn(denying({ logins: ["root"], app_labels: { env: "prod" } }))).toEqual([]);
    expect(trapsIn(denying({ kubernetes_groups: ["admin"], kubernetes_labels: { env: "prod" } }))).toEqual([]);
  });

  test("the login * denies nothing, and the fix denies every node", () => {
    const deny = denying({ logins: ["*"] });
    expect(onlyTrap(deny, "deny-login-wildcard").example).toContain("can log in as root");
    expect(reaches([ANYWHERE, fixed(deny)], {}, { login: "root" })).toBe(false);
  });

  test("the login * beside labels is only removed", () => {
    const after = fixed(denying({ logins: ["*"], node_labels: { env: "prod" } }));
    expect(after.spec.deny).toEqual({ node_labels: { env: ["prod"] } });
    expect(trapsIn(denying({ db_users: ["*"], azure_identities: ["*"] }))).toEqual([]);
  });
});

describe("selectors wider than they look", () => {
  test("'*': '*' overrides its neighbours", () => {
    const wide = allowing({ node_labels: { ...EVERYTHING, env: "dev" } });
    expect(onlyTrap(wide, "wildcard-beside-keys").example).toBe("alice can see a node with no labels.");
    expect(reaches([fixed(wide)], { env: "prod" })).toBe(false);
  });

  test("no edit loosens a deny", () => {
    const { fix } = onlyTrap(denying({ node_labels: { ...EVERYTHING, env: "dev" } }), "wildcard-beside-keys");
    expect(fix.edits).toBeUndefined();
  });

  test("a v3 role opens every app, and the fix keeps the nodes that its logins are for", () => {
    const old = role({ allow: { logins: ["root"] } }, { version: "v3" });
    expect(onlyTrap(old, "v3-defaults").example).toBe("alice can reach an app labelled env=prod.");
    expect(fixed(old)).toMatchObject({ version: "v4", spec: { allow: { node_labels: { "*": ["*"] } } } });
    expect(fixed(old).spec.allow.app_labels).toBeUndefined();
  });
});

describe("clauses that cannot work", () => {
  test.each([
    ["{{internal.team}}", "unknown-internal-trait", "{{external.team}}"],
    ['{{email.local(internal["email"])}}', "unknown-internal-trait", '{{email.local(external["email"])}}'],
    ["{{external.cost-centre}}", "broken-template", '{{external["cost-centre"]}}'],
    ["{{internal.cost-centre}}", "broken-template", '{{external["cost-centre"]}}'],
    ["{{external['team']}}", "broken-template", '{{external["team"]}}'],
  ])("%s is respelled", (template, rule, corrected) => {
    expect(onlyTrap(selecting(template), rule).example).toContain("matches only a label that is empty");
    expect(fixed(selecting(template)).spec.allow.node_labels.env).toEqual([corrected]);
  });

  test.each(["{{external.a}}{{external.b}}", '{{regexp.replace(external.a, "^(.*)$", "$1x")}}'])(
    "%s is broken",
    (text) => {
      expect(onlyTrap(allowing({ logins: [text] }), "broken-template").fix.edits).toBeUndefined();
    },
  );

  test("an invalid regex in a deny refuses everyone", () => {
    expect(onlyTrap(denying({ node_labels: { env: "^(?!dev).*$" } }), "broken-regex").example).toBe(
      "alice cannot see a node labelled env=x, whatever her other roles allow.",
    );
  });

  test.each(["labels['env'] == 'dev'", 'labels.env == "qa"\n  || labels.env == "dev"'])("%s is corrected", (text) => {
    const broken = allowing({ node_labels_expression: text });
    expect(onlyTrap(broken, "broken-expression").example).toContain("cannot see a node");
    expect(reaches([fixed(broken)], { env: "dev" })).toBe(true);
  });

  test("so are a where that does not compile, and a template inside an expression", () => {
    const rules = [{ resources: ["session"], verbs: ["read"], where: "contains(" }];
    expect(onlyTrap(allowing({ rules }), "broken-expression").example).toContain("cannot read a session");
    onlyTrap(allowing({ node_labels_expression: 'labels.team == "{{external.team}}"' }), "broken-expression");
  });
});

describe("a role that can grant itself more", () => {
  const may = (kind: string, verb: string, where?: string) => ({
    rules: [{ resources: [kind], verbs: [verb], where }],
  });

  test.each([
    may("role", "update"),
    may("user", "create"),
    may("oidc", "update"),
    may("*", "*"),
    may("user", "update", "equals(resource.metadata.name, user.metadata.name)"),
    { impersonate: { users: ["*"], roles: ["*"] } },
  ])("is found in %j", (allow) => {
    expect(onlyTrap(allowing(allow), "self-escalation").path.slice(0, 2)).toEqual(["spec", "allow"]);
  });

  test("is not one that only creates roles, edits another, or denies itself the verb", () => {
    expect(trapsIn(allowing(may("role", "create")))).toEqual([]);
    expect(trapsIn(allowing(may("role", "update", 'equals(resource.metadata.name, "other")')))).toEqual([]);
    expect(trapsIn(allowing(may("role", "*"), may("role", "update")))).toEqual([]);
  });
});

describe("a trait that acts as a pattern", () => {
  const holder = (name: string, team: string, roles = ["role"]) => ({
    kind: "user",
    metadata: { name },
    spec: { roles, traits: { team: [team] } },
  });

  test("names the holders who have one", () => {
    const users = [holder("ann", "web"), holder("bob", "*"), holder("cy", "*", [])];
    expect(onlyTrap(selecting("{{external.team}}"), "trait-as-pattern", users)).toMatchObject({
      message: expect.stringContaining('trait of "bob" acts'),
      example: 'For "bob" it becomes "*", which matches "prod".',
    });
  });

  test.each([
    ["{{external.team}}", "^d.v$"],
    ["^{{external.team}}-[0-9]$", "a.b"],
    ["^{{external.team}}$", "c++"],
  ])("%s with %s is one", (template, value) => {
    onlyTrap(selecting(template), "trait-as-pattern", [holder("ann", value)]);
  });

  test("the role's own glob, or a dot outside a regex, is not", () => {
    expect(trapsIn(selecting("{{external.team}}-*"), [holder("ann", "a.b")])).toEqual([]);
  });
});

const rolesOf = (path: string) =>
  readResources(readFileSync(path), { kinds: ["role"] }).resources.map(({ value }) => parseRole(value));

test("a real cluster's roles have three traps", () => {
  const found = rolesOf(fixturePath("cluster/get/roles.yaml")).flatMap((role) => trapsIn(role));
  expect(found.map(({ roles, rule }) => `${roles} ${rule}`)).toEqual([
    "contractor deny-needs-all-keys",
    "editor self-escalation",
    "gatehouse self-escalation",
  ]);
});

const published = thirdPartyPath("rbac/public");
test.skipIf(!published)("in published roles every trap has an example, and every edit removes its trap", () => {
  const files = readdirSync(published).filter((file) => file.endsWith(".yaml"));
  const roles = files.flatMap((file) => rolesOf(`${published}/${file}`));
  const found = roles.flatMap((role) => trapsIn(role).map((trap) => ({ role, trap })));
  expect(found.length).toBeGreaterThan(20);
  for (const { role, trap } of found) {
    expect(trap.example).toBeDefined();
    if (trap.fix.edits) expect(trapsIn(parseRole(editValue(role, trap.fix.edits)))).not.toContainEqual(trap);
  }
});
