import { LanguageError } from "@/lib/language/errors";
import { patternKind, tryCompilePattern } from "@/lib/language/pattern";
import { parseTemplate } from "@/lib/language/template";
import { clausesOf, type Clause } from "@/lib/rbac/clauses";
import { findPattern } from "@/lib/rbac/label-map";
import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import { patternsIn, placeOf, type TrapContext } from "./context";

/** Anchors, escapes, classes, repeats and flags. A dot or brackets alone are common in plain values. */
const REGEX_SYNTAX = /^\^|\$$|\\[dws.]|\[[^\]]*\w-\w[^\]]*\]|[\])][*+?]|\w\?$|\.\+|\w\{\d+(,\d*)?\}|\(\?[a-zU:]/;
/** Some identity providers put a bar in their IDs, as in `auth0|5f7c8ec7`. */
const PROVIDER_ID = /^[\w-]+\|[0-9a-f]{6,}$/;
/** A star that repeats nothing in particular is a glob's. */
const GLOB_STAR = /(?<![.\])]|\\[dws])\*/;
const HOST_KEY = /host|domain|fqdn|dns|addr/i;

/** `2.*`, `10.0.*` and a host's `web.*` are globs that mean their dot. */
function hasRegexDotStar(text: string, key: string): boolean {
  if (!text.includes(".*") || GLOB_STAR.test(text) || /\.(?!\*)|^v?\d+\./.test(text)) return false;
  return !HOST_KEY.test(key) || !/[a-z0-9]\.\*/i.test(text);
}

function looksLikeRegex(text: string, key: string): boolean {
  return REGEX_SYNTAX.test(text) || (text.includes("|") && !PROVIDER_ID.test(text)) || hasRegexDotStar(text, key);
}

/** The regex that the author seems to have meant, in the form that Teleport takes for one. */
function anchored(text: string): string {
  const [, flags = "", body = ""] = /^(\(\?[imsU]+\))?\^?(.*?)\$?$/s.exec(text)!;
  const needsGroup = body.includes("|") && !/^[^()|]*\([^()]*\)[^()|]*$/.test(body);
  return `^${flags}${needsGroup ? `(${body})` : body}$`;
}

type Details = Pick<Finding, "message" | "example" | "fix">;

function inPattern(text: string, key: string, { path, type }: Clause, context: TrapContext): Details | undefined {
  if (patternKind(text) === "regex" || !looksLikeRegex(text, key)) return undefined;
  const template = parseTemplate(text);
  const isPartGlob = template.kind === "literal" && GLOB_STAR.test(text);
  const meant = anchored(isPartGlob ? text.replace(new RegExp(GLOB_STAR, "g"), ".*") : text);
  if (template.kind === "literal" && tryCompilePattern(meant) instanceof LanguageError) return undefined;

  const missed = template.kind === "literal" ? context.sampleValue(meant, text) : undefined;
  const reading = patternKind(text) === "glob" ? "a glob, in which only * is special" : "literal text";
  // With one anchor the author may have meant a prefix or a suffix, or the whole value.
  const hasOneAnchor = /^(\(\?\w+\))?\^/.test(text) !== text.endsWith("$");
  const isClear = type === "label-value" && template.kind === "literal" && !isPartGlob && !hasOneAnchor;
  return {
    message: `${quote(text)} in ${placeOf(path)} looks like a regex, but Teleport reads it as ${reading}.`,
    example:
      missed !== undefined && findPattern([text], missed) === undefined
        ? `It does not match ${quote(missed)}.`
        : undefined,
    fix: {
      description: `A regex starts with ^ and ends with $: write ${quote(meant)}.`,
      edits: isClear ? [{ op: "set", path, value: meant }] : undefined,
    },
  };
}

function inExactText({ type, text, path }: Clause): Details | undefined {
  // Sudoers lines have wildcards of their own, and Windows accounts may end in a dollar.
  if (text === "*" || path[2] === "host_sudoers" || !/\*|^\^.*\$$/.test(text)) return undefined;
  const [what, advice] =
    type === "label-key"
      ? ["keys", "Name the key, or use labels_matching() in an expression."]
      : ["this list", "List each name, or take them from a trait."];
  const missed = text.replace(/^\^|\$$/g, "").replace(/\.?\*/g, "x");
  return {
    message: `${quote(text)} in ${placeOf(path.slice(0, 3))} looks like a pattern, but Teleport has none in ${what}.`,
    example: /^[\w./:@-]+$/.test(missed) ? `It stands for that very text, and not for ${quote(missed)}.` : undefined,
    fix: { description: advice },
  };
}

function inClause(clause: Clause, context: TrapContext): (Details | undefined)[] {
  const { type, text, path } = clause;
  if (type === "where") return [];
  if (type === "label-expression") return patternsIn(text).map((pattern) => inPattern(pattern, "", clause, context));
  const template = parseTemplate(text);
  if (type !== "label-value") return template.kind === "literal" ? [inExactText(clause)] : [];
  if (template.kind === "broken") return [];
  // What stands between the braces is no part of the pattern.
  if (template.kind === "template" && !looksLikeRegex(`${template.prefix}x${template.suffix}`, "host")) return [];
  return [inPattern(text, String(path[3]), clause, context)];
}

export function literalRegexes(role: Role, context: TrapContext): Finding[] {
  return [...clausesOf(role)].flatMap((clause) =>
    inClause(clause, context).flatMap((details) =>
      details ? finding("literal-regex", { roles: [role.metadata.name], path: clause.path, ...details }) : [],
    ),
  );
}
