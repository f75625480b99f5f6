import fc from "fast-check";
import { expect, test } from "vitest";
import { isAllowed } from "@/lib/rbac/access";
import { EVERYTHING, resource, role } from "@/lib/rbac/testing/roles";
import { seeded } from "@/lib/testing/seeded";
import { roleImpact } from "./impact";
import { AccessMatrix } from "./matrix";
import { holderOf, rolesByName } from "./members";
import { anyMember, anyResources, anyRole, anyRoles, everyIdentity } from "./testing/arbitraries";

const named = (name: string, allow: object, deny?: object) => role({ allow, deny }, { name });
const member = (name: string, ...roles: string[]) => ({ name, roles, traits: {} });

test("a change is reported exactly where the evaluator's answer changes", { timeout: 120_000 }, () => {
  let changed = 0;
  const property = fc.property(anyRoles, anyRole("a"), anyMember, anyResources, (roles, draft, member, resources) => {
    const [impact] = roleImpact(new AccessMatrix(resources), [member], rolesByName(roles), "a", draft);
    const sides = [roles, [...roles, draft]].map((side) => holderOf(member, rolesByName(side)));
    resources.forEach((resource, position) => {
      const change = impact?.changes.find((change) => change.resources.includes(position));
      const direction = (as) => {
        const [was, is] = sides.map(({ user, roles }) => isAllowed(roles, { user, resource, ...as }));
        return was === is ? undefined : is ? "gained" : "lost";
      };
      expect(change?.selection).toBe(direction({}));
      for (const way of ["gained", "lost"] as const) {
        expect(change?.[way].filter((as) => direction(as) !== way) ?? []).toEqual([]);
        if (!everyIdentity(resource).some((as) => direction(as) === way)) continue;
        changed++;
        expect(change?.[way].length).toBeGreaterThan(0);
      }
    });
  });
  fc.assert(property, seeded(150));
  expect(changed).toBeGreaterThan(100);
});

test("nobody loses what another of their roles still gives", () => {
  const nodes = new AccessMatrix([resource("node", { env: "dev" }), resource("node", { env: "prod" })]);
  const all = { node_labels: EVERYTHING, logins: ["root"] };
  const roles = rolesByName([named("ops", all), named("admin", all)]);
  const members = [member("ann", "ops"), member("bob", "ops", "admin"), member("cy", "admin")];
  const draft = named("ops", { ...all, node_labels: { env: "dev" } });
  expect([...roleImpact(nodes, members, roles, "ops", draft)]).toEqual([
    {
      user: "ann",
      changes: [{ kind: "node", resources: [1], selection: "lost", gained: [], lost: [{ login: "root" }] }],
    },
  ]);
});

test("taking a role away gives back what it denied", () => {
  const databases = new AccessMatrix([resource("db", {}, { protocol: "redis" })]);
  const roles = rolesByName([
    named("dba", { db_labels: EVERYTHING, db_users: ["*"] }),
    named("no-admin", {}, { db_users: ["admin"] }),
  ]);
  const [impact] = roleImpact(databases, [member("ann", "dba", "no-admin")], roles, "no-admin", undefined);
  expect(impact.changes).toEqual([{ kind: "db", resources: [0], gained: [{ dbUser: "admin" }], lost: [] }]);
});
