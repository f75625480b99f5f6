import { expect, test } from "vitest";
import { loadSolver } from "@/lib/prover/node-solver";
import { toPlace } from "@/lib/rbac/matrix/directory";
import { WORKBENCH_HANDLERS } from "./workbench";

const tools = { solver: await loadSolver(), report() {} };

const resource = (kind: string, version: string, name: string, spec: object) => ({
  name,
  text: JSON.stringify({ kind, version, metadata: { name }, spec }),
});
const role = (name: string, env: string | string[], logins = ["root"]) =>
  resource("role", "v7", name, { allow: { node_labels: { env }, logins } });

function effects(spec: object, roles: ReturnType<typeof role>[], draft: ReturnType<typeof role>) {
  const policies = [resource("role_policy", "v1", "policy", spec)];
  return WORKBENCH_HANDLERS.policyEffects({ policies, roles, draft }, tools).map(({ was, result, worse }) => [
    was,
    result.verdict,
    worse,
  ]);
}

const NO_PROD = { roles: ["*"], never: { node_labels: { env: "prod" } } };

test("a draft that breaks a policy is noticed even when another role breaks it already", () => {
  const roles = [role("dev", "dev"), role("admin", "*")];
  expect(effects(NO_PROD, roles, role("dev", "p*"))).toEqual([["holds", "broken", true]]);
  expect(effects(NO_PROD, roles, role("dev", "test"))).toEqual([["holds", "holds", false]]);
  expect(effects(NO_PROD, roles, role("new", "prod"))).toEqual([["holds", "broken", true]]);
});

test("a role that broke a policy before is not made worse by an edit, unless it breaks more of it", () => {
  const roles = [role("dev", "prod"), role("outer", "prod*")];
  const spec = { ...NO_PROD, roles: ["dev"], within: ["outer"] };
  expect(effects(spec, roles, role("dev", ["prod", "prod-eu"]))).toEqual([["broken", "broken", false]]);
  expect(effects(spec, roles, role("dev", "*"))).toEqual([["broken", "broken", true]]);
});

test("narrowing the outer role breaks a policy about the inner one, and other roles have no part in it", () => {
  const roles = [role("inner", "dev"), role("outer", "*")];
  const spec = { roles: ["inner"], within: ["outer"] };
  expect(effects(spec, roles, role("outer", "prod"))).toEqual([["holds", "broken", true]]);
  expect(effects(spec, roles, role("third", "prod"))).toEqual([]);
});

test("users for whom the same changes are listed together", () => {
  const places = ["dev", "prod"].map((env) =>
    toPlace("node", env, { kind: "node", metadata: { name: env, labels: { env } } }),
  );
  const members = [["dev"], ["dev"], ["dev", "admin"]].map((roles, index) => ({
    name: `u${index}`,
    roles,
    traits: {},
  }));
  const roles = [role("dev", "dev"), role("admin", "*")];
  expect(WORKBENCH_HANDLERS.impact({ members, places, roles, draft: role("dev", "prod") })).toEqual({
    holders: 3,
    groups: [
      {
        users: ["u0", "u1"],
        lines: [
          { gained: true, kind: "node", principals: ["root"], resources: [1] },
          { gained: false, kind: "node", principals: ["root"], resources: [0] },
        ],
      },
    ],
  });
});
