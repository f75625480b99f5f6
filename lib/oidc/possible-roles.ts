/** What a mapping can give, whatever the provider sends. */
import { LanguageError } from "@/lib/language/errors";
import { patternKind, patternRegex } from "@/lib/language/pattern";
import { compileRegex, parseReplacement, quoteRegex, tryCompileRegex } from "@/lib/language/regex";
import type { ClaimMapping } from "@/lib/resources/oidc";
import { applyMapping } from "./mappings";

/** `^ops|sre$` matches part of a value, and the rest of that value stays in the role's name. */
export function hasUngroupedAlternation(pattern: string): boolean {
  if (patternKind(pattern) !== "regex") return false;
  const branches = [""];
  let depth = 0;
  for (const [token] of pattern.matchAll(/\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|./gsu)) {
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
  const partial = hasUngroupedAlternation(mapping.value) || /\(\?[a-zA-Z]*m|\\Q|^\^[*?{]|\\\$$/.test(regex.pattern());
  const shapes = mapping.roles.map((template) => {
    const parts = parseReplacement(regex, template).map((part) => (typeof part === "string" ? quoteRegex(part) : ".*"));
    return compileRegex(partial ? `(?s)${parts.join("")}` : `(?s)^${parts.join("")}$`);
  });
  return known.filter((role) => shapes.some((shape) => shape.test(role)));
}

/** Whether the provider's text becomes the whole of a role's name, shown by finding a value that gives a made-up one. */
export function givesAnyRole(mapping: ClaimMapping): boolean {
  const probe = "anyrole";
  const values =
    patternKind(mapping.value) === "glob"
      ? [mapping.value.replaceAll("*", probe), ...fillingOneStar(mapping.value, probe)]
      : [
          probe,
          mapping.value
            .slice(1, -1)
            .replace(/\(\?[a-zA-Z]+\)/g, "")
            .replace(/\(.*\)/, probe)
            .replace(/\\(\W)/g, "$1"),
        ];
  return applyMapping(mapping, values).matches.some(({ roles }) => roles.includes(probe));
}

function fillingOneStar(glob: string, text: string): string[] {
  const pieces = glob.split("*");
  return pieces.slice(1).map((_, star) => pieces.slice(0, star + 1).join("") + text + pieces.slice(star + 1).join(""));
}
