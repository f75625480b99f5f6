import { LanguageError, LimitError } from "@/lib/language/errors";
import { patternKind, tryCompilePattern } from "@/lib/language/pattern";
import { explainAccess, type AccessRequest } from "@/lib/rbac/access";
import { describeRequest } from "@/lib/rbac/describe-request";
import type { Decision } from "@/lib/rbac/types";
import { capitalized, listed, quotedList } from "@/lib/rbac/wording";
import { quote } from "@/lib/resources/diagnostic";
import type { Policy, PolicyExample } from "@/lib/resources/policy";
import type { Role } from "@/lib/resources/role";
import { unprovedBeyond } from "./containment";
import { Contest, firstExample, obstacleOf, type Finding } from "./contest";
import type { Solver } from "./logic/solver";
import { claimsOf, describeAccess, exampleRequest, roleGranting } from "./policy-claims";
import { accessFaults, ruleFaults } from "./policy-faults";
import { Problem, type Session } from "./problem";
import { ALL_GRANTS } from "./scenarios";
import { startSession } from "./session";
import { PLAIN_TRAITS_NOTE } from "./summary";
import type { Obstacle, ProofOptions } from "./types";

export interface Violation {
  message: string;
  /** The roles that the witness's user holds. Empty when the policy itself is at fault. */
  roles: string[];
  request?: AccessRequest;
  /** The evaluator's replay of the request for those roles. */
  decision?: Decision;
}

export interface PolicyResult {
  policy: string;
  verdict: "holds" | "broken" | "undecided";
  /** The policy in plain words. */
  statement: string;
  /** The roles that it covers. */
  roles: string[];
  violations: Violation[];
  obstacle?: Obstacle;
  notes: string[];
}

interface PolicyOptions extends Pick<ProofOptions, "timeoutMs"> {
  /** Leave out the proofs that this role has no part in. */
  only?: string;
}

function matchesAny(patterns: readonly string[] | undefined, name: string): boolean {
  return (patterns ?? [])
    .map(tryCompilePattern)
    .some((matches) => !(matches instanceof LanguageError) && matches(name));
}

function covers({ spec }: Policy, name: string): boolean {
  return matchesAny(spec.roles, name) && !matchesAny(spec.except_roles, name);
}

/** Whether a change to this role can change the policy's verdict. */
export function policyInvolves(policy: Policy, roleName: string): boolean {
  return covers(policy, roleName) || Boolean(policy.spec.within?.includes(roleName));
}

function statementOf({ spec }: Policy): string {
  const { roles, except_roles: except, together, never, always, within, examples } = spec;
  const single = roles.length === 1 && patternKind(roles[0]!) === "literal";
  const who = `${roles.includes("*") ? "all roles" : listed(roles, "and")}${except?.length ? ` except ${listed(except, "and")}` : ""}`;
  const how = single
    ? ""
    : together
      ? ", held together,"
      : never && !always && !within && !examples
        ? ", alone or together,"
        : ", each alone,";
  const claims = [
    always && `always ${describeAccess(roleGranting("always", always), "and")}`,
    within && `stay within ${listed(within, "and")}`,
    examples && `answer ${examples.length === 1 ? "an example" : `${examples.length} examples`} as written`,
    never && `never ${describeAccess(roleGranting("never", never), "or")}`,
  ];
  return capitalized(
    `${single ? "role " : roles.includes("*") ? "" : "roles "}${who}${how} must ${listed(
      claims.filter((claim) => claim !== undefined),
      "and",
    )}.`,
  );
}

/** A policy that speaks of nothing would hold whatever the roles say, so it counts as broken. */
function faultsOf(policy: Policy, roles: readonly Role[], session: Session): string[] {
  const { spec } = policy;
  const names = roles.map(({ metadata }) => metadata.name);
  const patterns = [...spec.roles, ...(spec.except_roles ?? [])].map(tryCompilePattern);
  const unmatched = spec.roles.filter((pattern) => !names.some((name) => matchesAny([pattern], name)));
  const missing = [...unmatched, ...(spec.within ?? []).filter((name) => !names.includes(name))];
  return [
    ...patterns.flatMap((pattern) => (pattern instanceof LanguageError ? `${pattern.message}.` : [])),
    ...(missing.length > 0 ? [`There is no role ${quotedList(missing, "or")}.`] : []),
    ...(missing.length === 0 && !names.some((name) => covers(policy, name))
      ? ["except_roles leaves no role to check."]
      : []),
    ...(["never", "always"] as const).flatMap((claim) =>
      spec[claim] ? accessFaults(claim, spec[claim], roles, session) : [],
    ),
    ...(spec.examples ?? []).flatMap(({ kind, verb }) =>
      verb === undefined ? [] : ruleFaults("an example", [{ resources: [kind], verbs: [verb] }], roles),
    ),
  ];
}

/** A request within `access` that the roles allow, or refuse when `allowed` is false. */
function findWithin(access: Role, held: readonly Role[], allowed: boolean, session: Session): Finding {
  function* findings(): Generator<Finding> {
    for (const { scenario, named } of claimsOf(access, allowed)) {
      yield new Problem(scenario, [{ roles: [access], only: named }, { roles: held }], session).find([true, allowed]);
    }
  }
  return firstExample(findings());
}

function runExample(example: PolicyExample, held: readonly Role[]): Finding | string {
  const request = exampleRequest(example);
  try {
    const { allowed } = explainAccess(held, request);
    return allowed === (example.expect === "allow") ? { status: "none" } : { status: "found", example: request };
  } catch (error) {
    if (error instanceof LimitError) return { status: "undecided", reason: error.message };
    if (error instanceof TypeError) return `An example makes no sense: ${error.message}.`;
    throw error;
  }
}

function violation(held: readonly Role[], request: AccessRequest, afterword: string): Violation {
  const roles = held.map(({ metadata }) => metadata.name);
  const decision = explainAccess(held, request);
  const message = `With ${quotedList(roles, "and")}, ${describeRequest(request, decision.allowed ? "can" : "cannot")}${afterword}.`;
  return { message, roles, request, decision };
}

/**
 * Proves a policy for all users and resources. Each role is judged by itself, unless the policy says `together`. For
 * `never` that covers every combination too: what a set of roles allows, one of them allows alone.
 */
export function checkPolicy(
  solver: Solver,
  policy: Policy,
  roles: readonly Role[],
  { only, ...options }: PolicyOptions = {},
): PolicyResult {
  const { never, always, within, examples = [], together } = policy.spec;
  const covered = roles.filter(({ metadata }) => covers(policy, metadata.name));
  const bounds = roles.filter(({ metadata }) => within?.includes(metadata.name));
  const faults = new Set(faultsOf(policy, roles, startSession(solver, options)));
  const violations: Violation[] = [];
  const findings: Finding[] = [];
  let assumesPlainTraits = false;

  for (const held of faults.size > 0 ? [] : together ? [covered] : covered.map((role) => [role])) {
    if (only !== undefined && ![...held, ...bounds].some(({ metadata }) => metadata.name === only)) continue;
    const session = startSession(solver, options);
    const note = (finding: Finding | string, afterword = ""): void => {
      if (typeof finding === "string") faults.add(finding);
      else if (finding.status === "found") violations.push(violation(held, finding.example, afterword));
      else findings.push(finding);
    };
    if (never) note(findWithin(roleGranting("never", never), held, true, session));
    if (always) note(findWithin(roleGranting("always", always), held, false, session));
    if (within) {
      const beyond = new Contest({ first: held, second: bounds }, session).onlyAllowedBy("first", ALL_GRANTS);
      note(beyond, `, which ${listed(within.map(quote), "and")} would refuse`);
      if (beyond.status === "none") note(firstExample(held.map((role) => unprovedBeyond(role, bounds, session))));
    }
    for (const example of examples) note(runExample(example, held));
    assumesPlainTraits ||= session.assumesPlainTraits ?? false;
  }

  violations.unshift(...[...faults].map((message) => ({ message, roles: [] })));
  const obstacle = obstacleOf(...findings);
  return {
    policy: policy.metadata.name,
    verdict: violations.length > 0 ? "broken" : obstacle ? "undecided" : "holds",
    statement: statementOf(policy),
    roles: covered.map(({ metadata }) => metadata.name),
    violations,
    ...(obstacle && { obstacle }),
    notes: assumesPlainTraits ? [PLAIN_TRAITS_NOTE] : [],
  };
}
