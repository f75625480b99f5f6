import { LanguageError } from "@/lib/language/errors";
import { evaluateBool, type Scope } from "@/lib/language/evaluate";
import type { BoolTerm } from "@/lib/language/terms";
import { parseWhere } from "@/lib/language/where";
import { quote } from "@/lib/resources/diagnostic";
import type { Role, RoleRule } from "@/lib/resources/role";
import { IMPLICIT_ROLE } from "./implicit-role";
import { Journal, NOT_GRANTED, settledBy, type Verdict } from "./journal";
import type { Decision, Outcome, Section, Subject, Trace } from "./types";

export const VERBS: readonly string[] =
  "read list create update delete readnosecrets rotate use enroll create_enroll_token".split(" ");

/** The JSON that a `where` may read, by its first name. What is absent reads as empty. */
export interface RuleContext {
  resource?: object;
  session?: object;
  ssh_session?: object;
  session_tracker?: object;
  host_cert?: object;
  /** The answer of `can_view()`. */
  canView?: boolean;
}

/** A request to Teleport's own API, such as to `update` a `role`. */
export interface RuleRequest {
  user: Subject;
  kind: string;
  verb: string;
  context?: RuleContext;
}

export function coversKind(rule: RoleRule, kind: string): boolean {
  return rule.resources.includes(kind) || rule.resources.includes("*");
}

/** The requested verbs that a rule answers for. `read` also covers `readnosecrets`. */
export function coveredVerbs({ verbs }: RoleRule): readonly string[] {
  return verbs.includes("read") ? [...verbs, "readnosecrets"] : verbs;
}

export function coversVerb(rule: RoleRule, verb: string): boolean {
  return rule.verbs.includes("*") || coveredVerbs(rule).includes(verb);
}

/** Judges a `where` that compiles. */
type Condition = (where: BoolTerm, section: Section) => boolean;

function matchRules(role: Role, section: Section, request: RuleRequest, holds: Condition, trace: Trace): Outcome {
  const { kind, verb } = request;
  const rules = (role.spec[section].rules ?? []).flatMap((rule, index) =>
    coversKind(rule, kind) ? [{ rule, index, where: rule.where ? parseWhere(rule.where) : undefined }] : [],
  );
  // Teleport compiles a rule's `where` before it looks at the verb, and tries rules with a `where` first.
  for (const { index, where } of rules) {
    if (!(where instanceof LanguageError)) continue;
    trace?.(["rules", index, "where"], "error", `The condition fails: ${where.message}.`);
    return "error";
  }
  const action = (): string => `${quote(verb)} on ${quote(kind)}`;
  const candidates = rules.filter(({ rule }) => coversVerb(rule, verb));
  for (const { index, where } of candidates) {
    if (!where || where instanceof LanguageError || holds(where, section)) {
      trace?.(["rules", index], "match", `The rule covers ${action()}${where ? ", and its condition is true" : ""}.`);
      return "match";
    }
    trace?.(["rules", index, "where"], "no-match", `The rule covers ${action()}, but its condition is false.`);
  }
  if (section === "allow" && candidates.length === 0 && role !== IMPLICIT_ROLE) {
    trace?.(["rules"], "no-match", `No rule covers ${action()}.`);
  }
  return "no-match";
}

function decideRules(roles: readonly Role[], request: RuleRequest, holds: Condition, journal?: Journal): Verdict {
  for (const section of ["deny", "allow"] as const) {
    for (const [index, role] of [...roles, IMPLICIT_ROLE].entries()) {
      const outcome = matchRules(role, section, request, holds, journal?.trace(index, section));
      if (outcome !== "no-match") return settledBy(index, section, outcome);
    }
  }
  return NOT_GRANTED;
}

function conditionIn(roles: readonly Role[], { user, context }: RuleRequest): Condition {
  const held = user.roles ?? roles.map((role) => role.metadata.name);
  const userResource = { kind: "user", metadata: { labels: user.labels }, spec: { roles: held } };
  const scope: Scope = { user, canView: context?.canView, fields: { ...context, user: userResource } };
  return (where) => evaluateBool(where, scope);
}

export function isRuleAllowed(roles: readonly Role[], request: RuleRequest): boolean {
  return decideRules(roles, request, conditionIn(roles, request)).allowed;
}

/** "Could this be allowed for some resource?" Takes every allow `where` as true and every deny `where` as false. */
export function mightRuleBeAllowed(roles: readonly Role[], request: RuleRequest): boolean {
  return decideRules(roles, request, (_, section) => section === "allow").allowed;
}

/** "Is this allowed whatever the resource?" The reverse guess, for skipping a check of each item in a list. */
export function isRuleAlwaysAllowed(roles: readonly Role[], request: RuleRequest): boolean {
  return decideRules(roles, request, (_, section) => section === "deny").allowed;
}

export function explainRule(roles: readonly Role[], request: RuleRequest): Decision {
  const journal = new Journal([...roles, IMPLICIT_ROLE]);
  return journal.explain(decideRules(roles, request, conditionIn(roles, request), journal));
}
