import { attempt, LanguageError, orThrow } from "@/lib/language/errors";
import { evaluateBool } from "@/lib/language/evaluate";
import { parseLabelExpression } from "@/lib/language/label-expression";
import { patternKind } from "@/lib/language/pattern";
import { quote } from "@/lib/resources/diagnostic";
import { KIND_NOUNS } from "./kinds";
import {
  expandLabelMap,
  findPattern,
  isWildcard,
  labelValue,
  matchClause,
  matchLabelMap,
  type LabelClause,
} from "./label-map";
import type { Selector } from "./selector";
import type { Target } from "./target";
import type { Outcome, Subject, Trace } from "./types";
import { quotedList } from "./wording";

function describeClause(clause: LabelClause, { kind, labels }: Target): string {
  const [failure] = clause.failures;
  if (clause.key === "")
    return `The key ${quote(clause.source)} names no label${failure ? `: ${failure.message}` : ""}.`;
  const value = labelValue(labels, clause.key);
  if (value === undefined) return `The ${KIND_NOUNS[kind]} has no ${quote(clause.key)} label.`;

  const fact = `${kind === "git_server" ? "The organisation" : `Label ${quote(clause.key)}`} is ${quote(value)}`;
  const aside = failure ? ` A template stands for "" here, as ${failure.message}.` : "";
  const found = findPattern(clause.patterns, value);
  if (found instanceof LanguageError) return `${found.message}.`;
  if (found === undefined) return `${fact}, which does not match ${quotedList(clause.patterns, "or")}.${aside}`;
  if (found === "*") return `${fact}, and "*" accepts any value.`;
  if (patternKind(found) === "literal") return `${fact}, which is listed.${found === "" ? aside : ""}`;
  return `${fact}, which matches the ${patternKind(found)} ${quote(found)}.`;
}

function traceMap(selector: Selector, clauses: LabelClause[], target: Target, trace: NonNullable<Trace>): void {
  const { field, implied } = selector;
  const everything = `selects every ${KIND_NOUNS[target.kind]}`;
  const wildcard = clauses.find(isWildcard);
  if (implied) return trace([field], "match", `A v3 role without ${field} ${everything}.`);
  if (wildcard) {
    const rest = clauses.length > 1 ? ", and the other keys are ignored" : "";
    return trace([field, wildcard.source], "match", `'*': '*' ${everything}${rest}.`);
  }
  for (const clause of clauses) {
    const path = field === "github_permissions" ? [field] : [field, clause.source];
    trace(path, matchClause(clause, target.labels), describeClause(clause, target));
  }
}

function matchMap(selector: Selector, user: Subject, target: Target, trace: Trace): Outcome | undefined {
  if (!selector.map) return undefined;
  const clauses = expandLabelMap(selector.map, user);
  if (trace) traceMap(selector, clauses, target, trace);
  return matchLabelMap(clauses, target.labels, selector.section);
}

function matchExpression(selector: Selector, user: Subject, { labels }: Target, trace: Trace): Outcome | undefined {
  const { expression, field } = selector;
  if (expression === undefined) return undefined;
  const result = attempt(() => evaluateBool(orThrow(parseLabelExpression(expression)), { user, labels }));
  if (result instanceof LanguageError) {
    trace?.([`${field}_expression`], "error", `The expression fails: ${result.message}.`);
    return "error";
  }
  const outcome = result ? "match" : "no-match";
  trace?.([`${field}_expression`], outcome, `The expression is ${result}.`);
  return outcome;
}

/** A map and an expression must both match in `allow`; in `deny` either is enough. */
export function matchSelector(selector: Selector, user: Subject, target: Target, trace?: Trace): Outcome {
  const map = matchMap(selector, user, target, trace);
  if (map === "error" || (map === "match" && selector.section === "deny")) return map;
  const expression = matchExpression(selector, user, target, trace);
  // In `allow` the expression runs even after the map has failed, so its errors still count.
  if (map === "no-match" && selector.section === "allow" && expression !== "error") return map;
  return expression ?? map ?? "no-match";
}
