import { explainAccess, isAllowed, type AccessRequest } from "@/lib/rbac/access";
import { IMPLICIT_ROLE } from "@/lib/rbac/implicit-role";
import { SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { GITHUB_ORG_KEY } from "@/lib/rbac/target";
import type { Dialect, Principals, Subject } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import { fieldOf } from "@/lib/resources/value";
import { oneOf } from "./automata/language";
import { encodeAccess } from "./encoding/access";
import { encodeLinterAccess, isExternalUser } from "./encoding/linter";
import { unknownPrincipal } from "./encoding/principals";
import { encodeAction, unknownAction } from "./encoding/rules";
import type { Instance, World } from "./encoding/world";
import { all, not, or, type Formula } from "./logic/formula";
import type { Scenario } from "./scenarios";

/** The roles of one user. */
export interface Holder {
  roles: readonly Role[];
  /**
   * Set when the roles stand for an access that a policy describes, and not for a user: only these principal lists
   * are checked, and the implicit role is not held.
   */
  only?: Scenario["lists"];
}

/** Any one request of a scenario. */
export interface UnknownRequest {
  /** What makes it a request that can really be made. */
  constraints: Formula;
  allowedBy(holder: Holder): Formula;
  concrete(instance: Instance): AccessRequest;
}

function grantingRole(allow: object): object[] {
  return [{ kind: "role", version: "v7", metadata: { name: "another-role" }, spec: { allow } }];
}

export function exampleResource(kind: string, labels: Map<string, string>, protocol: string | undefined): object {
  const name = `example-${kind.replaceAll("_", "-")}`;
  if (kind === "git_server")
    return { kind, metadata: { name }, spec: { github: { organization: labels.get(GITHUB_ORG_KEY) ?? "" } } };
  const spec = kind === "node" ? { hostname: name } : protocol ? { protocol } : {};
  return { kind, metadata: { name, labels: Object.fromEntries(labels) }, spec };
}

function unknownApiRequest(world: World, { grantedElsewhere = false }: Scenario): UnknownRequest {
  const action = unknownAction(world);
  return {
    constraints: true,
    allowedBy: ({ roles, only }) =>
      encodeAction(world, only ? roles : [...roles, IMPLICIT_ROLE], action, grantedElsewhere),
    concrete({ user, fields: { resource, user: userFields, ...context }, read, holds }) {
      const labels = fieldOf(fieldOf(userFields, "metadata"), "labels") as Subject["labels"];
      const roles = fieldOf(fieldOf(userFields, "spec"), "roles") as Subject["roles"];
      const known = { ...context, ...(holds(world.statements.flag("can view")) && { canView: true }) };
      return {
        user: { ...user, ...(roles && { roles }), ...(labels && { labels }) },
        resource: { ...(resource as object), kind: read(action.kind) },
        verb: read(action.verb),
        ...(Object.keys(known).length > 0 && { context: known }),
        ...(grantedElsewhere && { otherRoles: grantingRole({ rules: [{ resources: ["*"], verbs: ["*"] }] }) }),
      };
    },
  };
}

function unknownAccess(world: World, kind: ResourceKind, scenario: Scenario, dialect: Dialect): UnknownRequest {
  const { lists, protocol, grantedElsewhere = false } = scenario;
  const { statements, labels } = world;
  const principals = lists.map((list) => unknownPrincipal(world, list));
  const organization = kind === "git_server" && labels.get(GITHUB_ORG_KEY);
  return {
    constraints: all([
      // No role may grant the name "*", so denying it takes nothing away.
      ...(grantedElsewhere ? principals.map(({ value }) => not(statements.isIn(value, oneOf(["*"])))) : []),
      !organization || or(not(organization.present), not(statements.same(organization.value, ""))),
    ]),
    allowedBy: ({ roles, only = lists }) =>
      dialect === "rbac-linter"
        ? encodeLinterAccess(world, roles, kind)
        : encodeAccess(
            world,
            roles,
            kind,
            principals.filter(({ list }) => only.includes(list)),
            grantedElsewhere,
          ),
    concrete({ user, labels, read, holds }) {
      const named: Principals = Object.fromEntries(principals.map(({ list, value }) => [list.name, read(value)]));
      const everywhere = { [SELECTOR_FIELDS[kind]]: kind === "git_server" ? [{ orgs: ["*"] }] : { "*": "*" } };
      const entries = Object.fromEntries(principals.map(({ list, value }) => [list.field, [read(value)]]));
      return {
        user:
          dialect === "rbac-linter" ? { ...user, type: holds(isExternalUser(world)) ? "external" : "internal" } : user,
        resource: exampleResource(kind, labels, protocol),
        ...named,
        ...(grantedElsewhere && { otherRoles: grantingRole({ ...everywhere, ...entries }) }),
      };
    },
  };
}

export function unknownRequest(world: World, scenario: Scenario, dialect: Dialect): UnknownRequest {
  return scenario.kind === "api"
    ? unknownApiRequest(world, scenario)
    : unknownAccess(world, scenario.kind, scenario, dialect);
}

/** The evaluator's answer to what `allowedBy` encodes. */
export function holderAllows({ roles, only }: Holder, request: AccessRequest, dialect: Dialect): boolean {
  if (!only) return isAllowed(roles, request, dialect);
  const { user, resource, verb, context } = request;
  const named = Object.fromEntries(only.map(({ name }) => [name, request[name]]));
  const { allowed, reasons } = explainAccess(roles, { user, resource, verb, context, ...named }, dialect);
  return allowed && reasons.some(({ decisive, roleIndex }) => decisive && roleIndex < roles.length);
}
