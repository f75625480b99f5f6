import { LanguageError } from "@/lib/language/errors";
import { parseLabelExpression } from "@/lib/language/label-expression";
import { subterms } from "@/lib/language/terms";
import { SELECTOR_FIELDS, DISTINCT_KINDS, type ResourceKind } from "@/lib/rbac/kinds";
import type { Section } from "@/lib/rbac/types";
import { formatPath, type FieldPath } from "@/lib/resources/diagnostic";
import type { LabelField, LabelMap, Role } from "@/lib/resources/role";
import type { User } from "@/lib/resources/user";

export interface TrapContext {
  /** Imported users, whose traits are checked against the templates of their roles. */
  users: readonly User[];
  /** A readable value that `pattern` matches and `unless` does not, if one is found. */
  sampleValue(pattern: string, unless?: string): string | undefined;
}

export interface WrittenMap {
  kind: ResourceKind;
  field: LabelField;
  section: Section;
  map: LabelMap;
  path: FieldPath;
}

export function labelMapsOf(role: Role, sections: readonly Section[] = ["allow", "deny"]): WrittenMap[] {
  return sections.flatMap((section) =>
    DISTINCT_KINDS.flatMap((kind) => {
      const field = SELECTOR_FIELDS[kind];
      if (field === "github_permissions") return [];
      const map = role.spec[section][field];
      return map ? { kind, field, section, map, path: ["spec", section, field] } : [];
    }),
  );
}

export function hasWildcard(map: LabelMap): boolean {
  return map["*"]?.every((pattern) => pattern === "*") ?? false;
}

/** Such as `allow.node_labels.env`: the field or key that holds a clause. */
export function placeOf(path: FieldPath): string {
  return formatPath(path.slice(1, typeof path.at(-1) === "number" ? -1 : undefined));
}

/** The globs and regexes that a label expression hands to `regexp.match` and `labels_matching`. */
export function patternsIn(expression: string): string[] {
  const term = parseLabelExpression(expression);
  const terms = term instanceof LanguageError ? [] : subterms(term);
  return terms.flatMap((inner) => ("pattern" in inner && inner.pattern.op === "text" ? inner.pattern.value : []));
}
