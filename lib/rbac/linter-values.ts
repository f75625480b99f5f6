import { LanguageError } from "@/lib/language/errors";
import { memoize } from "@/lib/language/memo";
import { tryCompileRegex } from "@/lib/language/regex";
import { parseTemplate, type Template } from "@/lib/language/template";

export type TraitNamespace = "internal" | "external";

/** What rbac-linter takes a label value for. */
export type LinterValue =
  | { kind: "any" }
  | { kind: "literal"; text: string }
  /** `pattern` is the same language in Teleport's `^…$` spelling. */
  | { kind: "regex"; pattern: string }
  | { kind: "trait"; namespace: TraitNamespace; name: string; prefix: string; suffix: string }
  | { kind: "email"; namespace: TraitNamespace; name: string }
  /** rbac-linter gives up on `regexp.replace`, so it is read as Teleport reads it. */
  | { kind: "replace"; namespace: TraitNamespace; template: Template };

const TRAIT = String.raw`(?<namespace>internal|external)\.(?<name>[\p{L}\p{N}_]+)`;
const LEADING_TRAIT = new RegExp(String.raw`^\{\{${TRAIT}\}\}`, "u");
const INNER_TRAIT = new RegExp(String.raw`^(?<prefix>.*)\{\{${TRAIT}\}\}(?<suffix>.*)`, "u");
const EMAIL = new RegExp(String.raw`^\{\{email\.local\(\s*${TRAIT}\s*\)\}\}`, "u");
const REPLACE = new RegExp(String.raw`^\{\{regexp\.replace\(\s*${TRAIT}`, "u");

const ONLY_LITERALS = /^(?:[^\\.*+?()[|^${]|\\\W|\{(?![\d,]+\}))*$/;
const PYTHON_ONLY = /\(\?<?[=!]|\\[1-9]/;

function readRegex(source: string): LinterValue {
  const regex = source.replace(/(?<!\\)\{,(\d+)\}/g, "{0,$1}");
  const unparsable = tryCompileRegex(regex) instanceof LanguageError && !PYTHON_ONLY.test(source);
  return unparsable ? { kind: "literal", text: source } : { kind: "regex", pattern: `^(?s:${regex})$` };
}

export const readLinterValue = memoize((source): LinterValue => {
  if (source === "*") return { kind: "any" };
  const email = EMAIL.exec(source);
  const replace = REPLACE.exec(source);
  // A value that starts with the trait loses its suffix, as it does in rbac-linter.
  const groups = (email ?? replace ?? LEADING_TRAIT.exec(source) ?? INNER_TRAIT.exec(source))?.groups;
  if (!groups) return ONLY_LITERALS.test(source) ? { kind: "literal", text: source } : readRegex(source);

  const { name = "", prefix = "", suffix = "" } = groups;
  const namespace = groups.namespace as TraitNamespace;
  if (email) return { kind: "email", namespace, name };
  if (replace)
    return {
      kind: "replace",
      namespace,
      template: parseTemplate(source.replace(/(internal|external)\./, "external.")),
    };
  return { kind: "trait", namespace, name, prefix, suffix };
});

/** rbac-linter does not parse the address, and makes the empty string of a value with no `@`. */
export function cutAtSign(value: string): string {
  return value.slice(0, Math.max(0, value.indexOf("@")));
}
