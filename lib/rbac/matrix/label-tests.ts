/** Takes selectors apart into tests that each read few labels. How their outcomes combine is left to the evaluator. */
import { attempt, LanguageError } from "@/lib/language/errors";
import { evaluateBool } from "@/lib/language/evaluate";
import { parseLabelExpression } from "@/lib/language/label-expression";
import { patternKind, tryCompilePattern } from "@/lib/language/pattern";
import { dependsOnUser, subterms, type BoolTerm } from "@/lib/language/terms";
import { expandLabelMap, labelValue, matchClause } from "@/lib/rbac/label-map";
import { matchLinterValues } from "@/lib/rbac/linter-dialect";
import type { Selector } from "@/lib/rbac/selector";
import type { Subject } from "@/lib/rbac/types";
import type { LabelMap } from "@/lib/resources/role";
import type { LabelTest } from "./label-index";

function mapTests(map: LabelMap, user: Subject): LabelTest[] {
  return expandLabelMap(map, user).map((clause) => ({
    id: JSON.stringify([clause.key, clause.patterns]),
    reads: [clause.key],
    onlyValues: clause.patterns.every((pattern) => patternKind(pattern) === "literal") ? clause.patterns : undefined,
    run: (labels) => matchClause(clause, labels),
  }));
}

function comparisonsIn(term: BoolTerm): BoolTerm[] {
  if (term.op === "not") return comparisonsIn(term.operand);
  return "operands" in term ? term.operands.flatMap(comparisonsIn) : [term];
}

function labelsRead(comparison: BoolTerm): LabelTest["reads"] {
  const keys: string[] = [];
  const patterns: ((key: string) => boolean)[] = [];
  for (const term of subterms(comparison)) {
    if (term.op !== "label" && term.op !== "labelsMatching") continue;
    const name = term.op === "label" ? term.key : term.pattern;
    if (name.op !== "text") return () => true;
    const matches = term.op === "labelsMatching" && tryCompilePattern(name.value);
    if (typeof matches === "function") patterns.push(matches);
    else keys.push(name.value);
  }
  return patterns.length === 0 ? keys : (key) => keys.includes(key) || patterns.some((matches) => matches(key));
}

function expressionTests(expression: string, user: Subject): LabelTest[] {
  const term = parseLabelExpression(expression);
  return (term instanceof LanguageError ? [] : comparisonsIn(term)).map((comparison) => ({
    id: JSON.stringify({ comparison, user: dependsOnUser(comparison) ? user : undefined }),
    reads: labelsRead(comparison),
    run(labels) {
      const result = attempt(() => evaluateBool(comparison, { user, labels }));
      return result instanceof LanguageError ? "error" : result ? "match" : "no-match";
    },
  }));
}

export function selectorTests({ map, expression }: Selector, user: Subject): LabelTest[] {
  return [...(map ? mapTests(map, user) : []), ...(expression ? expressionTests(expression, user) : [])];
}

export function linterTests(map: LabelMap | undefined, user: Subject): LabelTest[] {
  return Object.entries(map ?? {}).map(([key, values]) => ({
    id: JSON.stringify([key, values, values.some((value) => value.includes("{{")) ? user : null]),
    reads: [key],
    run: (labels) => matchLinterValues(values, labelValue(labels, key), user),
  }));
}
