/** What a mapping can give, whatever the provider sends. */
import { LanguageError } from "@/lib/language/errors";
import { patternKind, patternRegex } from "@/lib/language/pattern";
import { compileRegex, parseReplacement, quoteRegex, tryCompileRegex } from "@/lib/language/regex";
import type { ClaimMapping } from "@/lib/resources/oidc";

/** One character of a regex, or one escape, quotation or class, inside which brackets and bars mean nothing. */
const TOKEN = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|./gsu;

/** `^ops|sre$` matches part of a value, and the rest of that value stays in the role's name. */
export function hasUngroupedAlternation(pattern: string): boolean {
  if (patternKind(pattern) !== "regex") return false;
  const branches = [""];
  let depth = 0;
  for (const [token] of pattern.matchAll(TOKEN)) {
    if (token === "(") depth += 1;
    if (token === ")") depth -= 1;
    if (token === "|" && depth === 0) branches.push("");
    else branches[branches.length - 1] += token;
  }
  return branches.some((branch) => !branch.startsWith("^") || !branch.endsWith("$"));
}

/** Those of `known` that the mapping might give. It errs towards too many, and never towards too few. */
export function possibleRoles(mapping: ClaimMapping, known: readonly string[]): string[] {
  const regex = tryCompileRegex(patternRegex(mapping.value));
  if (regex instanceof LanguageError) return [];
  // With (?m) or a \Q that runs to the end, the anchors no longer hold the match to the whole value.
  const partial =
    hasUngroupedAlternation(mapping.value) ||
    /\(\?[a-zA-Z]*m|\\Q|^\^(\(\?[\w-]*\)|\\E)*[*?{]|\\\$$/.test(regex.pattern());
  const shapes = mapping.roles.map((template) => {
    const parts = parseReplacement(regex, template).map((part) => (typeof part === "string" ? quoteRegex(part) : ".*"));
    return compileRegex(partial ? `(?s)${parts.join("")}` : `(?s)^${parts.join("")}$`);
  });
  return known.filter((role) => shapes.some((shape) => shape.test(role)));
}

/** The text of each capture group of a regex, by its number. Group 0 is the whole. */
function captureGroups(source: string): string[] {
  const groups = [source];
  const open: { start: number; number?: number }[] = [];
  for (const { 0: token, index } of source.matchAll(TOKEN)) {
    if (token === "(") {
      const captures = !/^\(\?(?!P?<)/.test(source.slice(index, index + 4));
      open.push({ start: index, number: captures ? groups.push("") - 1 : undefined });
    }
    const closed = token === ")" ? open.pop() : undefined;
    if (closed?.number) groups[closed.number] = source.slice(closed.start, index + 1);
  }
  return groups;
}

/** Whether a role's name is nothing but captures, one of which takes any word that the provider sends. */
export function givesAnyRole({ value, roles }: ClaimMapping): boolean {
  const source = patternRegex(value);
  const groups = captureGroups(source);
  const takesAnyWord = (group: number): boolean => {
    const alone = tryCompileRegex(`(?i)^(?:${groups[group]})$`);
    return !(alone instanceof LanguageError) && alone.test("anyrole");
  };
  return roles
    .map((role) => parseReplacement(compileRegex(source), role))
    .some((parts) => parts.every((part) => typeof part === "number") && parts.some(takesAnyWord));
}
