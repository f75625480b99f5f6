import { parseRole, type Role } from "@/lib/resources/role";
import { fieldOf, isRecord } from "@/lib/resources/value";
import { decide, type Attempt } from "./decide";
import { Journal } from "./journal";
import { decideAsLinter } from "./linter-dialect";
import { requestedPrincipals } from "./principals";
import { explainRule, isRuleAllowed, type RuleContext, type RuleRequest } from "./rules";
import { readTarget } from "./target";
import { DIALECTS, type Decision, type Dialect, type Principals, type Subject } from "./types";

export interface AccessRequest extends Principals {
  user: Subject;
  /** A node, app, database or any other resource that roles select, as `tctl get` prints it. */
  resource: object;
  /** Makes this a request to Teleport's own API, decided by `rules`: may the user `verb` the resource, of any kind? */
  verb?: string;
  /** What a rule's `where` may read besides the user and the resource. */
  context?: Omit<RuleContext, "resource">;
  /** Roles that the user holds after those under test. A witness of what a deny takes away has one. */
  otherRoles?: readonly object[];
}

export interface AccessOptions {
  dialect?: Dialect;
}

export function checkDialect(dialect: Dialect = "teleport"): Dialect {
  if (DIALECTS.includes(dialect)) return dialect;
  throw new TypeError(`unknown dialect ${JSON.stringify(dialect)}; use ${DIALECTS.join(" or ")}`);
}

/** A trait that is not a list would otherwise read as missing, and a templated deny would fail open. */
function checkSubject(user: Subject): Subject {
  if (!isRecord(user)) throw new TypeError("user must be an object with a name and traits");
  for (const [name, values] of Object.entries(user.traits ?? {})) {
    if (values == null || (Array.isArray(values) && values.every((value) => typeof value === "string"))) continue;
    throw new TypeError(`the trait ${JSON.stringify(name)} must be a list of strings`);
  }
  return user;
}

export function readAttempt(request: AccessRequest): Attempt {
  const target = readTarget(request.resource);
  return { user: checkSubject(request.user), target, principals: requestedPrincipals(target, request) };
}

function readRuleRequest({ user, resource, context }: AccessRequest, verb: string): RuleRequest {
  const kind = fieldOf(resource, "kind");
  if (typeof kind !== "string") throw new TypeError("the resource has no kind");
  return { user: checkSubject(user), kind, verb, context: { ...context, resource } };
}

function withOtherRoles(roles: readonly Role[], { otherRoles }: AccessRequest): readonly Role[] {
  return otherRoles ? [...roles, ...otherRoles.map(parseRole)] : roles;
}

export function deciderFor(dialect: Dialect): typeof decide {
  return dialect === "teleport" ? decide : decideAsLinter;
}

/** The bare answer, for callers that ask many times. */
export function isAllowed(roles: readonly Role[], request: AccessRequest, dialect: Dialect = "teleport"): boolean {
  const held = withOtherRoles(roles, request);
  if (request.verb !== undefined) return isRuleAllowed(held, readRuleRequest(request, request.verb));
  return deciderFor(dialect)(held, readAttempt(request)).allowed;
}

export function explainAccess(roles: readonly Role[], request: AccessRequest, dialect: Dialect = "teleport"): Decision {
  const held = withOtherRoles(roles, request);
  if (request.verb !== undefined) return explainRule(held, readRuleRequest(request, request.verb));
  const journal = new Journal(held);
  return journal.explain(deciderFor(dialect)(held, readAttempt(request), journal));
}

/**
 * Decides whether the holder of `roles`, in that order, reaches a resource, and says why clause by clause.
 * Throws `InvalidResourceError` for a role that Teleport would refuse to store.
 */
export function checkAccess(
  request: AccessRequest & { roles: readonly object[] },
  options: AccessOptions = {},
): Decision {
  return explainAccess(request.roles.map(parseRole), request, checkDialect(options.dialect));
}
