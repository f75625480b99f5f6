import {
  isRuleAllowed,
  isRuleAlwaysAllowed,
  mightRuleBeAllowed,
  type RuleContext,
  type RuleRequest,
} from "@/lib/rbac/rules";
import type { Role, RoleConditions } from "@/lib/resources/role";
import type { Actor, Principal } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";

/** What a rule's `where` can read besides the user, such as `{ resource }` or `{ session }`. */
export type Subject = RuleContext;

type Asker = Principal & Partial<Pick<Actor, "via">>;

/** Teleport lets `auth_connector` stand for every kind of connector. */
function withConnectorRules(role: Role): Role {
  const widen = (conditions: RoleConditions): RoleConditions => ({
    ...conditions,
    rules: conditions.rules?.map((rule) =>
      rule.resources.includes("auth_connector") ? { ...rule, resources: [...rule.resources, "oidc"] } : rule,
    ),
  });
  return { ...role, spec: { ...role.spec, allow: widen(role.spec.allow), deny: widen(role.spec.deny) } };
}

function ask(decide: typeof isRuleAllowed, asker: Asker, request: Omit<RuleRequest, "user">): boolean {
  const roles = request.kind === "oidc" ? asker.roles.map(withConnectorRules) : asker.roles;
  return asker.via === "host" || decide(roles, { ...request, user: { name: asker.name, traits: asker.traits } });
}

/** Whatever the subject: no `where` stands in the way. */
export function alwaysAllowed(asker: Asker, verb: string, kind: string): boolean {
  return ask(isRuleAlwaysAllowed, asker, { verb, kind });
}

/** For some subject. It suits showing a button, and an early refusal before each subject is checked. */
export function mightBeAllowed(asker: Asker, verb: string, kind: string): boolean {
  return ask(mightRuleBeAllowed, asker, { verb, kind });
}

export function can(asker: Asker, verb: string, kind: string, subject?: Subject): boolean {
  return ask(isRuleAllowed, asker, { verb, kind, context: subject });
}

function accessDenied(verb: string, kind: string): ServiceError {
  return new ServiceError("forbidden", `access denied to perform action "${verb}" on "${kind}"`);
}

export function requirePermission(actor: Actor, verb: string, kind: string, subject?: Subject): void {
  if (!can(actor, verb, kind, subject)) throw accessDenied(verb, kind);
}

export function requireMightBeAllowed(actor: Actor, verb: string, kind: string): void {
  if (!mightBeAllowed(actor, verb, kind)) throw accessDenied(verb, kind);
}

/** What a list of whole resources takes. */
export function requireMightListAndRead(actor: Actor, kind: string): void {
  for (const verb of ["list", "read"]) requireMightBeAllowed(actor, verb, kind);
}
