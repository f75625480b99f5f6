import { expect, test } from "vitest";
import { EVERYTHING, role } from "@/lib/rbac/testing/roles";
import { parsePolicy } from "@/lib/resources/policy";
import { loadSolver } from "./node-solver";
import { checkPolicy } from "./policies";

const ROLES = Object.entries({
  dev: { allow: { logins: ["root"], node_labels: { env: "dev" } } },
  "dev-ops": { allow: { logins: ["root", "ubuntu"], node_labels: { env: ["dev", "qa"] } } },
  viewer: { allow: { logins: ["ubuntu"], node_labels: EVERYTHING } },
  team: { allow: { logins: ["{{internal.logins}}"], node_labels: { team: "{{external.team}}" } } },
  "no-root": { deny: { logins: ["root"] } },
  dba: { allow: { db_labels: EVERYTHING, db_users: ["admin"], rules: [{ resources: ["db"], verbs: ["*"] }] } },
}).map(([name, spec]) => role(spec, { name }));

const policy = (spec: object) => parsePolicy({ kind: "role_policy", version: "v1", metadata: { name: "p" }, spec });
const check = async (spec: object) => checkPolicy(await loadSolver(), policy(spec), ROLES, { timeoutMs: 60_000 });

const rootOnProd = { node_labels: { env: "prod" }, logins: ["root"] };

test.each([
  [{ roles: ["dev*", "viewer"], never: rootOnProd }, "holds"],
  [{ roles: ["*"], except_roles: ["team"], never: rootOnProd }, "holds"],
  [{ roles: ["team", "no-root"], never: rootOnProd }, "broken"],
  [{ roles: ["team", "no-root"], together: true, never: rootOnProd }, "holds"],
  [{ roles: ["viewer"], never: { node_labels: { env: "prod" } } }, "broken"],
  [{ roles: ["dba"], never: { db_labels: { env: "prod" }, db_users: ["admin"] } }, "broken"],
  [{ roles: ["dba"], never: { db_labels: { env: "prod" }, db_users: ["postgres"] } }, "holds"],
  [{ roles: ["dba"], never: { db_labels: EVERYTHING, db_users: ["admin"], db_names: ["*"] } }, "broken"],
  [{ roles: ["dba"], never: { db_labels: EVERYTHING, db_names: ["*"] } }, "broken"],
  [{ roles: ["dba"], never: { rules: [{ resources: ["role"], verbs: ["*"] }] } }, "holds"],
  [{ roles: ["dba"], never: { rules: [{ resources: ["*"], verbs: ["delete"] }] } }, "broken"],
  [{ roles: ["dba"], never: { rules: [{ resources: ["of_a_later_release"], verbs: ["*"] }] } }, "holds"],
  [{ roles: ["dev"], within: ["dev-ops"] }, "holds"],
  [{ roles: ["dev-ops"], within: ["dev", "viewer"] }, "broken"],
  [{ roles: ["viewer"], always: { node_labels: { env: "*" }, logins: ["ubuntu"] } }, "holds"],
  [{ roles: ["dev-ops"], always: { node_labels: { env: "*" }, logins: ["ubuntu"] } }, "broken"],
  [{ roles: ["dba"], always: { db_labels: EVERYTHING, db_users: ["admin"] } }, "holds"],
  [{ roles: ["dev"], examples: [{ expect: "allow", kind: "node", labels: { env: "dev" }, login: "root" }] }, "holds"],
  [{ roles: ["dev"], examples: [{ expect: "deny", kind: "node", labels: { env: "dev" }, login: "root" }] }, "broken"],
  [{ roles: ["dba"], examples: [{ expect: "deny", kind: "role", verb: "update" }] }, "holds"],
])("%j is %s", async (spec, verdict) => {
  expect((await check(spec)).verdict).toBe(verdict);
});

const pods = { kubernetes_labels: EVERYTHING, kubernetes_resources: [{ kind: "pod", namespace: "dev", name: "*" }] };
const sudo = (env: string) => ({ node_labels: { env }, host_sudoers: ["ALL"] });

test.each([
  [{ kubernetes_labels: EVERYTHING }, [pods], "undecided"],
  [pods, [{ kubernetes_labels: EVERYTHING }], "holds"],
  [sudo("dev"), [{ node_labels: EVERYTHING }], "undecided"],
  [sudo("dev"), [{ node_labels: EVERYTHING }, sudo("qa")], "undecided"],
  [sudo("dev"), [sudo("*")], "holds"],
])("what %j gives inside a resource, within %j, is %s", async (allow, bounds, verdict) => {
  const outer = bounds.map((each, index) => role({ allow: each }, { name: `outer${index}` }));
  const within = policy({ roles: ["role"], within: outer.map(({ metadata }) => metadata.name) });
  const result = checkPolicy(await loadSolver(), within, [role({ allow }), ...outer], { timeoutMs: 60_000 });
  expect(result.verdict).toBe(verdict);
});

test("a broken policy names the role and a witness that replays", async () => {
  const { statement, violations } = await check({ roles: ["dev", "team"], never: rootOnProd });
  expect(statement).toBe("Roles dev and team, alone or together, must never reach nodes with env: prod as root.");
  expect(violations).toMatchObject([{ roles: ["team"], request: { login: "root" }, decision: { allowed: true } }]);
});

test.each([
  [{ roles: ["deev"], never: rootOnProd }, 'no role "deev"'],
  [{ roles: ["dev"], within: ["gone"] }, 'no role "gone"'],
  [{ roles: ["dev"], except_roles: ["*"], never: rootOnProd }, "no role to check"],
  [{ roles: ["dev"], never: { node_labels: { env: "^($" } } }, "not a valid regex"],
  [{ roles: ["dev"], never: { app_labels: EVERYTHING, logins: ["root"] } }, "needs node_labels"],
  [{ roles: ["dev"], never: { node_labels: EVERYTHING, logins: ["not a login"] } }, "cannot exist"],
  [{ roles: ["dev"], never: { node_labels: { env: "de.*" } } }, "in never.node_labels.env looks like a regex"],
  [{ roles: ["dev"], never: { node_labels: EVERYTHING, logins: ["ro*"] } }, "looks like a pattern"],
  [{ roles: ["dba"], never: { rules: [{ resources: ["d*"], verbs: ["*"] }] } }, "looks like a pattern"],
  [{ roles: ["dev"], never: { rules: [{ resources: ["role"], verbs: ["write"] }] } }, "not a verb"],
  [{ roles: ["dev"], examples: [{ expect: "deny", kind: "nod" }] }, 'kind "nod"'],
  [{ roles: ["dev"], never: { rules: [{ resources: ["roles"], verbs: ["update"] }] } }, 'Did you mean "role"?'],
  [{ roles: ["dba"], never: { rules: [{ resources: ["dbs"], verbs: ["*"] }] } }, 'Did you mean "db"?'],
  [{ roles: ["dev"], never: { rules: [{ resources: ["Login-Rule"], verbs: ["*"] }] } }, 'Did you mean "login_rule"?'],
  [{ roles: ["dev"], examples: [{ expect: "deny", kind: "tokn", verb: "create" }] }, 'Did you mean "token"?'],
  [{ roles: ["dev"], examples: [{ expect: "deny", kind: "token", verb: "write" }] }, "not a verb"],
])("a policy that would hold by saying nothing is broken: %j", async (spec, cause) => {
  expect(await check(spec)).toMatchObject({
    verdict: "broken",
    violations: [{ message: expect.stringContaining(cause) }],
  });
});

test.each([
  [{ roles: ["dev"] }, /states nothing/],
  [{ roles: ["dev"], never: { logins: ["root"] } }, /selects nothing/],
  [{ roles: ["dev"], never: { node_labels: EVERYTHING, host_sudoers: ["ALL"] } }, /cannot speak of host_sudoers/],
])("the reader refuses %j", (spec, message) => {
  expect(() => policy(spec)).toThrow(message);
});
