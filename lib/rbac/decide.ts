import type { Role } from "@/lib/resources/role";
import { NOT_GRANTED, settledBy, type Journal, type Verdict } from "./journal";
import { KIND_NOUNS, SELECTOR_FIELDS } from "./kinds";
import { matchSelector } from "./match-selector";
import { listsPrincipal, type RequestedPrincipal } from "./principals";
import { hasClusterSelector, selectorOf } from "./selector";
import type { Target } from "./target";
import type { Outcome, Section, Subject, Trace } from "./types";

/** An access request, with everything read once. */
export interface Attempt {
  user: Subject;
  target: Target;
  principals: readonly RequestedPrincipal[];
}

function selects(role: Role, section: Section, { user, target }: Attempt, trace: Trace): Outcome {
  const field = SELECTOR_FIELDS[target.kind];
  const selector = selectorOf(role, section, field);
  if (selector) return matchSelector(selector, user, target, trace);
  if (section === "allow") trace?.([field], "no-match", `With no ${field}, it selects no ${KIND_NOUNS[target.kind]}.`);
  return "no-match";
}

/** A denied principal holds on every resource, whatever the deny labels say. */
function denies(role: Role, attempt: Attempt, trace: Trace): Outcome {
  const outcome = selects(role, "deny", attempt, trace);
  if (outcome !== "no-match") return outcome;
  // Kubernetes groups and users are the exception: a deny selector that does not match switches them off.
  const applies = ({ list }: RequestedPrincipal): boolean =>
    !list.pooled || !selectorOf(role, "deny", "kubernetes_labels");
  const denied = (principal: RequestedPrincipal): boolean =>
    applies(principal) && listsPrincipal(role, "deny", principal, attempt.user, trace);
  return attempt.principals.some(denied) ? "match" : "no-match";
}

/** Whether this one role's `allow` covers the attempt. Labels and principals must come from the same role. */
export function grants(role: Role, attempt: Attempt, trace?: Trace): Outcome {
  const outcome = selects(role, "allow", attempt, trace);
  if (outcome !== "match") return outcome;
  const listed = attempt.principals.map((principal) => listsPrincipal(role, "allow", principal, attempt.user, trace));
  return listed.every(Boolean) ? "match" : "no-match";
}

function decideGrant(roles: readonly Role[], attempt: Attempt, journal: Journal | undefined): Verdict {
  for (const [index, role] of roles.entries()) {
    const outcome = grants(role, attempt, journal?.trace(index, "allow"));
    if (outcome !== "no-match") return settledBy(index, "allow", outcome);
  }
  return NOT_GRANTED;
}

/** Each Kubernetes principal may come from another role, and collecting them evaluates every role's selector. */
function decidePooled(roles: readonly Role[], attempt: Attempt, journal: Journal | undefined): Verdict {
  const broken = roles.findIndex((role) => selects(role, "allow", attempt, undefined) === "error");
  if (broken >= 0) {
    selects(roles[broken]!, "allow", attempt, journal?.trace(broken, "allow"));
    return settledBy(broken, "allow", "error");
  }
  const verdicts = attempt.principals.map((principal) =>
    decideGrant(roles, { ...attempt, principals: [principal] }, journal),
  );
  return verdicts.find(({ allowed }) => !allowed) ?? verdicts[0]!;
}

/** Teleport's access decision: a deny in any role wins, then the first role that grants. */
export function decide(roles: readonly Role[], attempt: Attempt, journal?: Journal): Verdict {
  const { kind, labels } = attempt.target;
  if (kind === "remote_cluster" && labels.size === 0 && roles.length > 0 && !hasClusterSelector(roles)) {
    return { allowed: true };
  }
  for (const [index, role] of roles.entries()) {
    const outcome = denies(role, attempt, journal?.trace(index, "deny"));
    if (outcome !== "no-match") return settledBy(index, "deny", outcome);
  }
  return (attempt.principals.some(({ list }) => list.pooled) ? decidePooled : decideGrant)(roles, attempt, journal);
}
