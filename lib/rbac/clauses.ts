import { LanguageError } from "@/lib/language/errors";
import { parseLabelExpression } from "@/lib/language/label-expression";
import { tryCompilePattern } from "@/lib/language/pattern";
import { tryCompileRegex } from "@/lib/language/regex";
import { parseTemplate } from "@/lib/language/template";
import { subterms, type Term } from "@/lib/language/terms";
import { parseWhere } from "@/lib/language/where";
import type { FieldPath } from "@/lib/resources/diagnostic";
import { LABEL_FIELDS, type Role } from "@/lib/resources/role";
import type { Section } from "./types";

/** A piece of a role that Teleport parses only when it uses the role. */
export interface Clause {
  path: FieldPath;
  section: Section;
  type: "label-key" | "label-value" | "list-entry" | "label-expression" | "where";
  text: string;
}

const TEMPLATED_LISTS = [
  "logins",
  "windows_desktop_logins",
  "db_users",
  "db_names",
  "db_roles",
  "kubernetes_groups",
  "kubernetes_users",
  "aws_role_arns",
  "azure_identities",
  "gcp_service_accounts",
  "host_groups",
  "host_sudoers",
  "desktop_groups",
] as const;

export function* clausesOf(role: Role): Generator<Clause> {
  for (const section of ["allow", "deny"] as const) {
    const conditions = role.spec[section];
    const clause = (type: Clause["type"], text: string, ...path: FieldPath): Clause => ({
      path: ["spec", section, ...path],
      section,
      type,
      text,
    });
    for (const field of LABEL_FIELDS) {
      for (const [key, values] of Object.entries(conditions[field] ?? {})) {
        yield clause("label-key", key, field, key);
        yield* values.map((value, index) => clause("label-value", value, field, key, index));
      }
      const expression = conditions[`${field}_expression`];
      if (expression) yield clause("label-expression", expression, `${field}_expression`);
    }
    for (const field of TEMPLATED_LISTS) {
      yield* (conditions[field] ?? []).map((entry, index) => clause("list-entry", entry, field, index));
    }
    for (const [index, { where }] of (conditions.rules ?? []).entries()) {
      if (where) yield clause("where", where, "rules", index, "where");
    }
  }
}

function invalidRegexIn(term: Term | LanguageError): LanguageError | undefined {
  if (term instanceof LanguageError) return term;
  const compiled = subterms(term).map((inner) => {
    if ("regex" in inner && inner.regex.op === "text") return tryCompileRegex(inner.regex.value);
    return "pattern" in inner && inner.pattern.op === "text" ? tryCompilePattern(inner.pattern.value) : undefined;
  });
  return compiled.find((result) => result instanceof LanguageError);
}

/** Why a clause can never work, for any user. */
export function clauseError({ type, text }: Clause): LanguageError | undefined {
  if (type === "label-expression") return invalidRegexIn(parseLabelExpression(text));
  if (type === "where") return invalidRegexIn(parseWhere(text));
  const template = parseTemplate(text);
  if (template.kind !== "literal") return invalidRegexIn(template.kind === "broken" ? template.error : template.values);
  const compiled = type === "label-value" && tryCompilePattern(text);
  return compiled instanceof LanguageError ? compiled : undefined;
}
