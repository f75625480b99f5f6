import type { AccessRequest } from "@/lib/rbac/access";
import { DISTINCT_KINDS, KIND_NOUNS, SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { principalLists } from "@/lib/rbac/principals";
import { selectorOf, type Selector } from "@/lib/rbac/selector";
import { listed } from "@/lib/rbac/wording";
import type { PolicyExample } from "@/lib/resources/policy";
import type { Role, RoleConditions } from "@/lib/resources/role";
import { exampleResource } from "./request";
import { ALL_GRANTS, speaksOf, type Scenario } from "./scenarios";

/** The role that would grant an access, and nothing else. */
export function roleGranting(name: string, allow: RoleConditions): Role {
  return { kind: "role", version: "v7", metadata: { name }, spec: { options: {}, allow, deny: {} } };
}

/** A scenario in which an access is to be checked, and the principal lists of it that the access names. */
export interface Claim {
  scenario: Scenario;
  named: Scenario["lists"];
}

function claimsOfKind(access: Role, kind: ResourceKind, anyLogin: boolean): Claim[] {
  const isNamed = ({ field }: Scenario["lists"][number]): boolean => Boolean(access.spec.allow[field]?.length);
  const scenarios = ALL_GRANTS.filter((scenario) => scenario.kind === kind);
  const withPrincipals = scenarios.flatMap((scenario) => {
    const named = scenario.lists.filter(isNamed);
    // Teleport does not check a database name for some protocols, so there a claim about certain names says nothing.
    const dropsName = kind === "db" && principalLists({ kind }).filter(isNamed).length > named.length;
    if (dropsName ? !access.spec.allow.db_names?.includes("*") : named.length === 0) return [];
    return { scenario: anyLogin ? scenario : { ...scenario, lists: named }, named };
  });
  if (withPrincipals.length > 0) return withPrincipals;
  const needsLogin = anyLogin && kind === "node";
  return scenarios.filter(({ lists }) => lists.length > 0 === needsLogin).map((scenario) => ({ scenario, named: [] }));
}

/**
 * Where to check an access. With `anyLogin`, a principal that the access leaves out may be anything, as `never` needs.
 * Without, it is left out of the request.
 */
export function claimsOf(access: Role, anyLogin: boolean): Claim[] {
  const kinds = DISTINCT_KINDS.filter((kind) => speaksOf(access, "allow", { kind, lists: [] }));
  const api = ALL_GRANTS.filter((scenario) => scenario.kind === "api" && speaksOf(access, "allow", scenario));
  return [
    ...kinds.flatMap((kind) => claimsOfKind(access, kind, anyLogin)),
    ...api.map((scenario) => ({ scenario, named: [] })),
  ];
}

function describeSelector({ map = {}, expression }: Selector): string {
  const labels = map["*"] ? [] : Object.entries(map).map(([key, values]) => `${key}: ${listed(values, "or")}`);
  return `${labels.length > 0 ? ` with ${listed(labels, "and")}` : ""}${expression ? ` where ${expression.trim()}` : ""}`;
}

/** Such as `reach nodes with env: prod as root`. */
export function describeAccess(access: Role, conjunction: "and" | "or"): string {
  const { allow } = access.spec;
  const places = DISTINCT_KINDS.flatMap((kind) => {
    const selector = selectorOf(access, "allow", SELECTOR_FIELDS[kind]);
    const principals = principalLists({ kind }).flatMap(({ field }) =>
      allow[field]?.length ? listed(allow[field], conjunction) : [],
    );
    return selector
      ? `reach ${KIND_NOUNS[kind]}s${describeSelector(selector)}${principals.length > 0 ? ` as ${principals.join(" on ")}` : ""}`
      : [];
  });
  const actions = (allow.rules ?? []).map(
    ({ verbs, resources }) => `${listed(verbs, conjunction)} ${listed(resources, conjunction)}`,
  );
  return listed([...places, ...actions], conjunction);
}

export function exampleRequest(example: PolicyExample): AccessRequest {
  const { kind, labels = {}, user } = example;
  return {
    user: { name: user?.name ?? "alice", traits: { ...user?.traits } },
    resource: exampleResource(kind, new Map(Object.entries(labels)), example.protocol),
    verb: example.verb,
    login: example.login,
    dbUser: example.db_user,
    dbName: example.db_name,
    kubernetesGroup: example.kubernetes_group,
    kubernetesUser: example.kubernetes_user,
    awsRoleArn: example.aws_role_arn,
    azureIdentity: example.azure_identity,
    gcpServiceAccount: example.gcp_service_account,
  };
}
