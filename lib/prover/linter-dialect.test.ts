import { readFileSync } from "node:fs";
import { load } from "js-yaml";
import { describe, expect, test } from "vitest";
import { allowing, EVERYTHING, resource, role } from "@/lib/rbac/testing/roles";
import { thirdPartyPath } from "@/lib/testing/fixtures";
import { checkAccess, compareRoles } from "./index";
import { expectWitnessesToReplay } from "./testing/replay";

const dialect = "rbac-linter";
const folder = thirdPartyPath("rbac/rbac-linter/tests/data");
const casesOf = (file: string) => (folder ? load(readFileSync(`${folder}/${file}`, "utf8")).tests : []);

describe.skipIf(!folder)("rbac-linter's own cases", () => {
  test("all 12 on equivalence", async () => {
    const cases = casesOf("role_equivalence_tests.yml");
    expect(cases).toHaveLength(12);
    for (const { name, "first-role": first, "second-role": second, "are-equivalent": expected } of cases) {
      const result = await compareRoles([first], [second], { dialect });
      expect(result.relation, name).toBe(expected ? "equivalent" : "narrower");
      expectWitnessesToReplay(result, [first], [second], dialect);
    }
  });

  test("all 19 queries", () => {
    const cases = casesOf("role_querying_tests.yml");
    const kinds = { APP: "app", NODE: "node", K8S: "kube_cluster", DB: "db" };
    expect(cases).toHaveLength(19);
    for (const { name, user, entity, role, allows } of cases) {
      const subject = { name: "alice", traits: user.traits, type: user.type.toLowerCase() };
      const request = { roles: [role], user: subject, resource: resource(kinds[entity.type], entity.labels) };
      expect(checkAccess(request, { dialect }).allowed, name).toBe(allows);
    }
  });
});

describe("where the dialects part", () => {
  const verdicts = (roles: object[], labels: Record<string, string>, traits = {}, login?: string) =>
    (["teleport", dialect] as const).map(
      (each) =>
        checkAccess(
          { roles, user: { name: "a", traits }, resource: resource("node", labels), login },
          { dialect: each },
        ).allowed,
    );

  test.each([
    ["(ab)*a", "aba", {}, false],
    ["db.prod", "dbxprod", {}, false],
    ["us-*", "us-east", {}, true],
    ["*-prod", "eu-prod", {}, true],
    ["us-*", "us", {}, false],
    ["{{external.env}}", "dev", { env: ["dev"] }, true],
    ["{{internal.env}}", "dev", { env: ["dev"] }, false],
    ["{{internal.logins}}-eu", "dev-eu", { logins: ["dev"] }, true],
    ["{{internal.logins}}", "dev", { logins: ["*"] }, true],
    ["{{internal.logins}}", "", {}, true],
    ["{{ internal.logins }}", "dev", { logins: ["dev"] }, true],
    ["{{email.local(internal.logins)}}", "bob", { logins: ["Bob <bob@x.io>"] }, true],
    ["{{email.local(internal.logins)}}", "bob", { logins: ["bob@x.io", "junk"] }, false],
  ])("%s on %j with traits %j: only Teleport says %s", (value, label, traits, inTeleport) => {
    expect(verdicts([allowing({ node_labels: { env: value } })], { env: label }, traits)).toEqual([
      inTeleport,
      !inTeleport,
    ]);
  });

  const open = { node_labels: EVERYTHING };
  test.each([
    ["deny keys", [allowing(open, { node_labels: { env: "prod", team: "db" } })], undefined, true],
    ["logins", [allowing(open)], "root", false],
    ["a deny in another role", [allowing(open), allowing({}, { node_labels: { env: "prod" } })], undefined, false],
    ["keys beside the wildcard", [allowing({ node_labels: { ...EVERYTHING, env: "dev" } })], undefined, true],
    ["an empty map", [allowing({ node_labels: {} })], undefined, false],
    ["v3 defaults", [role({ allow: { logins: ["root"] } }, { version: "v3" })], undefined, true],
    ["expressions", [allowing({ node_labels_expression: 'labels.env == "prod"' })], undefined, true],
  ])("%s", (_, roles, login, inTeleport) => {
    expect(verdicts(roles, { env: "prod" }, {}, login)).toEqual([inTeleport, !inTeleport]);
  });
});

test("labels alone decide the relation, but other logins are still no replacement", async () => {
  const as = (login: string) => [allowing({ node_labels: { env: "aa*" }, logins: [login] })];
  expect(await compareRoles(as("root"), as("ubuntu"), { dialect })).toMatchObject({
    relation: "equivalent",
    interchangeable: false,
  });
});
