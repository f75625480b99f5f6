import { attempt, LanguageError } from "./errors";
import { evaluateList, type Scope } from "./evaluate";
import { memoize } from "./memo";
import { parseSyntax } from "./syntax";
import { subterms, text, type ListTerm, type StringTerm, type TypedTerm } from "./terms";
import { aList, aString, TRANSFORM_FUNCTIONS, TypedCompiler } from "./typed-compiler";

/** The only names that `internal.` accepts. They come from the same trait map as `external.`. */
export const INTERNAL_TRAITS: readonly string[] = [
  "logins",
  "windows_logins",
  "kubernetes_groups",
  "kubernetes_users",
  "db_names",
  "db_users",
  "db_roles",
  "aws_role_arns",
  "azure_identities",
  "gcp_service_accounts",
  "jwt",
  "github_orgs",
  "mcp_tools",
];

export interface Interpolation {
  kind: "template";
  prefix: string;
  values: ListTerm;
  suffix: string;
}

export type Template = { kind: "literal"; text: string } | Interpolation | { kind: "broken"; error: LanguageError };

export class UnknownInternalTraitError extends LanguageError {
  constructor(readonly trait: string) {
    super(`"${trait}" is not an internal trait; read it as external["${trait}"]`);
  }
}

function variable(path: readonly string[], index?: StringTerm): TypedTerm | undefined {
  if (!index && path.join(".") === "user.metadata.name") return aString({ op: "userName" });
  if (path.length !== (index ? 1 : 2)) return undefined;
  const name = index ?? text(path[1]!);
  if (name.op !== "text" || name.value === "") return undefined;
  if (path[0] === "internal" && !INTERNAL_TRAITS.includes(name.value)) throw new UnknownInternalTraitError(name.value);
  // Teleport reads every other namespace as `external`, so that old typos keep working.
  return aList({ op: "trait", name });
}

const compiler = new TypedCompiler({ variable, functions: TRANSFORM_FUNCTIONS });

const SHAPE = /^([^{}]*)\{\{([^{}]*)\}\}([^{}]*)$/;

/** Go's `unicode.IsSpace`, which is not quite JavaScript's `trim`. */
const isSpace = (character: string): boolean => /\p{White_Space}/u.test(character);

function trimStart(value: string): string {
  const first = value.split("").findIndex((character) => !isSpace(character));
  return first < 0 ? "" : value.slice(first);
}

function trimEnd(value: string): string {
  return value.slice(0, value.split("").findLastIndex((character) => !isSpace(character)) + 1);
}

export const parseTemplate = memoize((source): Template => {
  if (!source.includes("{{") && !source.includes("}}")) return { kind: "literal", text: source };
  const [, prefix = "", inner, suffix = ""] = SHAPE.exec(source) ?? [];
  const values =
    inner === undefined
      ? new LanguageError("a template is one {{expression}}, with no other brace anywhere in the value")
      : attempt(() => compiler.list(parseSyntax(inner)));
  if (values instanceof LanguageError) return { kind: "broken", error: values };
  return { kind: "template", prefix: trimStart(prefix), values, suffix: trimEnd(suffix) };
});

/** The names of the traits that a template reads. */
export function templateTraits(template: Template): string[] {
  if (template.kind !== "template") return [];
  return subterms(template.values).flatMap((term) =>
    term.op === "trait" && term.name.op === "text" ? [term.name.value] : [],
  );
}

/** The finished strings, at least one, or why there are none. */
export function expandTemplate(template: Template, user: Scope["user"]): string[] | LanguageError {
  if (template.kind === "literal") return [template.text];
  if (template.kind === "broken") return template.error;
  const values = attempt(() => evaluateList(template.values, { user }).filter(Boolean));
  if (values instanceof LanguageError) return values;
  if (values.length > 0) return values.map((value) => template.prefix + value + template.suffix);
  const [trait] = templateTraits(template);
  return new LanguageError(trait === undefined ? "it yields no value" : `the user's "${trait}" trait yields no value`);
}
