import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isAllowed } from "@/lib/rbac/access";
import { allowing, EVERYTHING, resource, role } from "@/lib/rbac/testing/roles";
import { DIALECTS } from "@/lib/rbac/types";
import { parseRole } from "@/lib/resources/role";
import { readJsonLines } from "@/lib/testing/fixtures";
import { seeded } from "@/lib/testing/seeded";
import { AccessMatrix, isSelected } from "./matrix";
import { holderOf, rolesByName } from "./members";
import { anyMember, anyResources, anyRoles, everyIdentity } from "./testing/arbitraries";

const user = { name: "ann", traits: { logins: ["ann"] } };
const accessTo = (target: object, ...roles: ReturnType<typeof role>[]) =>
  new AccessMatrix([target]).row({ user, roles })(0);

/** Whether the identity is granted. A database user or name that is mentioned nowhere goes by `*`. */
function covers({ grants, withheld }, identity) {
  const granted = grants.map(({ as }) => as);
  const known = Object.entries(identity).map(([key, value]) => {
    const mentioned = [...granted, ...withheld].some((as) => as[key] === value);
    return [key, mentioned || !key.startsWith("db") ? value : "*"];
  });
  return granted.some((as) => known.every(([key, value]) => as[key] === value));
}

describe.each(DIALECTS)("in the %s dialect", (dialect) => {
  test("every cell is what the evaluator answers", { timeout: 120_000 }, () => {
    const statuses = new Set<string>();
    const property = fc.property(
      anyRoles,
      fc.array(anyMember, { minLength: 3, maxLength: 3 }),
      anyResources,
      (roles, members, resources) => {
        const matrix = new AccessMatrix(resources, dialect);
        for (const holder of members.map((member) => holderOf(member, rolesByName(roles)))) {
          const row = matrix.row(holder);
          resources.forEach((resource, position) => {
            const access = row(position);
            const allows = (as) => isAllowed(holder.roles, { user: holder.user, resource, ...as }, dialect);
            statuses.add(access.status);
            expect(isSelected(access)).toBe(allows({}));
            expect(access.grants.filter(({ as }) => !allows(as))).toEqual([]);
            expect(access.withheld.filter(allows)).toEqual([]);
            if (dialect !== "teleport") return;
            expect(everyIdentity(resource).filter((as) => covers(access, as) !== allows(as))).toEqual([]);
          });
        }
      },
    );
    fc.assert(property, seeded(150));
    expect([...statuses].sort()).toEqual(
      dialect === "teleport" ? ["allowed", "denied", "none", "visible"] : ["allowed", "none"],
    );
  });
});

test("one matrix of all the recorded resources gives Teleport's own verdicts", { timeout: 120_000 }, () => {
  const cases = readJsonLines<{ id; roles; user; resource; login?; allowed }>("rbac/access.jsonl");
  const matrix = new AccessMatrix(cases.map(({ resource }) => resource));
  const wrong = cases.filter(({ roles, user, login, allowed }, position) => {
    const access = matrix.row({ user, roles: roles.map(parseRole) })(position);
    return allowed !== (login === undefined ? isSelected(access) : access.grants.some(({ as }) => as.login === login));
  });
  expect(wrong.map(({ id }) => id)).toEqual([]);
});

test("each login names the roles that give it", () => {
  const ops = role({ allow: { node_labels: EVERYTHING, logins: ["root", "ubuntu"] } }, { name: "ops" });
  const own = role({ allow: { node_labels: EVERYTHING, logins: ["ubuntu", "{{internal.logins}}"] } }, { name: "own" });
  expect(accessTo(resource("node"), ops, own, role({ deny: { logins: ["root"] } }))).toEqual({
    status: "allowed",
    roles: ["ops", "own"],
    grants: [
      { as: { login: "ann" }, roles: ["own"] },
      { as: { login: "ubuntu" }, roles: ["ops", "own"] },
    ],
    withheld: [{ login: "root" }],
  });
});

test("a node that is selected without a login is only visible", () => {
  expect(accessTo(resource("node"), allowing({ node_labels: EVERYTHING })).status).toBe("visible");
});

test("a broken allow refuses only when it comes before the role that grants", () => {
  const good = allowing({ app_labels: EVERYTHING });
  const broken = allowing({ app_labels: { env: "^($" } });
  const app = resource("app", { env: "dev" });
  expect([accessTo(app, good, broken).status, accessTo(app, broken, good).status]).toEqual(["allowed", "denied"]);
});

test("a database user and name are never taken from different roles", () => {
  const access = accessTo(
    resource("db", {}, { protocol: "postgres" }),
    allowing({ db_labels: EVERYTHING, db_users: ["admin"], db_names: ["scratch"] }),
    allowing({ db_labels: EVERYTHING, db_users: ["reader"], db_names: ["orders"] }),
  );
  expect(access.grants.map(({ as }) => as)).toEqual([
    { dbUser: "admin", dbName: "scratch" },
    { dbUser: "reader", dbName: "orders" },
  ]);
});

test("only a cloud's app asks for a cloud identity", () => {
  const cloud = allowing({ app_labels: EVERYTHING, aws_role_arns: ["arn:1"] });
  const aws = resource("app", {}, { uri: "https://console.aws.amazon.com/ec2" });
  expect(accessTo(aws, cloud).grants).toEqual([{ as: { awsRoleArn: "arn:1" }, roles: ["role"] }]);
  expect(accessTo(resource("app"), cloud)).toMatchObject({ status: "allowed", grants: [] });
  expect(accessTo(resource("app", {}, { cloud: "GCP" }), cloud).status).toBe("visible");
});
