import { LanguageError } from "@/lib/language/errors";
import { patternKind } from "@/lib/language/pattern";
import { clausesOf } from "@/lib/rbac/clauses";
import { expandLabelMap, findPattern } from "@/lib/rbac/label-map";
import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import { patternsIn, placeOf, type TrapContext } from "./context";
import { userFor } from "./examples";

const ESCAPE_OR_CLASS = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]/gs;

function hasBarOutsideGroups(regex: string): boolean {
  let depth = 0;
  for (const character of regex.replace(ESCAPE_OR_CLASS, "")) {
    if (character === "|" && depth === 0) return true;
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
  }
  return false;
}

const grouped = (regex: string): string => `^(${regex.slice(1, -1)})$`;

/** A value that gets in only because of the missing group. */
function strayValue(regex: string, { sampleValue }: TrapContext): string | undefined {
  if (!hasBarOutsideGroups(regex)) return undefined;
  const meant = grouped(regex);
  const stray = sampleValue(regex, meant);
  // `^a.*|.*b$` differs from its grouped form by line breaks alone.
  if (stray === undefined || stray.includes("\n")) return undefined;
  const plain = sampleValue(meant);
  return [`${plain}-prod`, `not-${plain}`, stray].find((value) => {
    const found = findPattern([regex], value);
    return found !== undefined && !(found instanceof LanguageError) && findPattern([meant], value) === undefined;
  });
}

export function looseAlternations(role: Role, context: TrapContext): Finding[] {
  return [...clausesOf(role)].flatMap(({ type, text, path }) => {
    const patterns = type === "label-value" ? [text] : type === "label-expression" ? patternsIn(text) : [];
    return patterns.flatMap((pattern) => {
      if (patternKind(pattern) !== "regex" || !pattern.includes("|")) return [];
      const user = userFor([pattern]);
      const stray = strayValue(expandLabelMap({ key: [pattern] }, user)[0]!.patterns[0]!, context);
      if (stray === undefined) return [];
      const [trait] = Object.entries(user.traits ?? {});
      return finding("loose-alternation", {
        roles: [role.metadata.name],
        path,
        message: `In ${quote(pattern)} of ${placeOf(path)}, ^ binds only the first alternative and $ only the last.`,
        example: `${trait ? `With the trait ${trait[0]}: ${trait[1]}, it` : "It"} also matches ${quote(stray)}.`,
        fix: {
          description: `Group the alternatives: ${quote(grouped(pattern))}.`,
          edits: type === "label-value" ? [{ op: "set", path, value: grouped(pattern) }] : undefined,
        },
      });
    });
  });
}
