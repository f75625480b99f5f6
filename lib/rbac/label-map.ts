import { LanguageError } from "@/lib/language/errors";
import { tryCompilePattern } from "@/lib/language/pattern";
import { expandTemplate, parseTemplate } from "@/lib/language/template";
import type { LabelMap } from "@/lib/resources/role";
import type { Outcome, Section, Subject } from "./types";

/** One key of a label map after its templates are filled in for a user. */
export interface LabelClause {
  /** The key as written. */
  source: string;
  /** Empty when its template fails. No resource has that key. */
  key: string;
  patterns: string[];
  /** Why templates in this clause gave nothing. */
  failures: LanguageError[];
}

export function expandLabelMap(map: LabelMap, user: Subject): LabelClause[] {
  return Object.entries(map).map(([source, values]) => {
    const failures: LanguageError[] = [];
    const expand = (text: string): string[] => {
      const expanded = expandTemplate(parseTemplate(text), user);
      if (!(expanded instanceof LanguageError)) return expanded;
      failures.push(expanded);
      return [""];
    };
    return { source, key: expand(source)[0]!, patterns: values.flatMap(expand), failures };
  });
}

/** `'*': '*'` selects everything, and the map's other keys are then ignored. */
export function isWildcard({ key, patterns }: LabelClause): boolean {
  return key === "*" && patterns.every((pattern) => pattern === "*");
}

/** The first pattern that matches `value`, or the first invalid regex met on the way there. */
export function findPattern(patterns: readonly string[], value: string): string | LanguageError | undefined {
  if (patterns.includes("*")) return "*";
  for (const pattern of patterns) {
    const matches = tryCompilePattern(pattern);
    if (matches instanceof LanguageError) return matches;
    if (matches(value)) return pattern;
  }
  return undefined;
}

export function labelValue(labels: ReadonlyMap<string, string>, key: string): string | undefined {
  return key === "" ? undefined : labels.get(key);
}

export function matchClause({ key, patterns }: LabelClause, labels: ReadonlyMap<string, string>): Outcome {
  const value = labelValue(labels, key);
  const found = value === undefined ? undefined : findPattern(patterns, value);
  return found === undefined ? "no-match" : found instanceof LanguageError ? "error" : "match";
}

/**
 * Every key must match, in `deny` too. Go's random map order leaves two cases open in Teleport. Where one key errs and
 * another merely fails, this errs. Where two keys expand to the same text, it takes the reading that grants more.
 */
export function matchLabelMap(
  clauses: readonly LabelClause[],
  labels: ReadonlyMap<string, string>,
  section: Section,
): Outcome {
  if (clauses.some(isWildcard)) return "match";
  const outcomes = clauses.map((clause) => matchClause(clause, labels));
  if (outcomes.includes("error")) return "error";
  const twinMatches = ({ key }: LabelClause): boolean =>
    section === "allow" && clauses.some((twin, index) => twin.key === key && outcomes[index] === "match");
  return clauses.every((clause, index) => outcomes[index] === "match" || twinMatches(clause)) ? "match" : "no-match";
}
