import { attempt, orThrow, type LanguageError } from "./errors";
import { memoize } from "./memo";
import { compileRegex, quoteRegex } from "./regex";

export type PatternKind = "literal" | "glob" | "regex";

/** Only `^…$` is a regex. In anything else `*` is the one special character. */
export function patternKind(pattern: string): PatternKind {
  if (pattern.startsWith("^") && pattern.endsWith("$")) return "regex";
  return pattern.includes("*") ? "glob" : "literal";
}

/** The regex that Teleport searches with. A regex is not wrapped in a group, so `^a|b$` anchors one end each. */
export function patternRegex(pattern: string): string {
  return patternKind(pattern) === "regex" ? pattern : `^${pattern.split("*").map(quoteRegex).join("(.*)")}$`;
}

export type Matcher = (value: string) => boolean;

export const tryCompilePattern = memoize((pattern): Matcher | LanguageError =>
  attempt((): Matcher => {
    if (patternKind(pattern) === "literal") return (value) => value === pattern;
    const regex = compileRegex(patternRegex(pattern));
    return (value) => regex.test(value);
  }),
);

/** Throws a `LanguageError` for a regex that does not compile. */
export function compilePattern(pattern: string): Matcher {
  return orThrow(tryCompilePattern(pattern));
}
