import { LABEL_FIELDS, type LabelField, type LabelMap, type Role } from "@/lib/resources/role";
import type { SelectorField } from "./kinds";
import { GITHUB_ORG_KEY } from "./target";
import type { Section } from "./types";

/** One section's way of choosing resources of one kind. An empty map or expression counts as not set. */
export interface Selector {
  field: SelectorField;
  section: Section;
  map?: LabelMap;
  expression?: string;
  /** The map is not written in the role: version 3 supplies it. */
  implied?: boolean;
}

const EVERYTHING: LabelMap = { "*": ["*"] };

const EXPRESSION_FIELDS = new Map<LabelField, `${LabelField}_expression`>(
  LABEL_FIELDS.map((field) => [field, `${field}_expression`]),
);

function hasV3Default(role: Role, field: SelectorField): boolean {
  if (field === "node_labels") return Boolean(role.spec.allow.logins?.length);
  return field === "app_labels" || field === "db_labels" || field === "kubernetes_labels";
}

/** The selector with its version default filled in, or undefined when the section has none. */
export function selectorOf(role: Role, section: Section, field: SelectorField): Selector | undefined {
  const conditions = role.spec[section];
  if (field === "github_permissions") {
    const orgs = conditions.github_permissions?.flatMap((permission) => permission.orgs ?? []);
    return orgs?.length ? { field, section, map: { [GITHUB_ORG_KEY]: orgs } } : undefined;
  }
  const expression = conditions[EXPRESSION_FIELDS.get(field)!] || undefined;
  const map = conditions[field];
  if (map && Object.keys(map).length > 0) return { field, section, map, expression };
  if (section === "allow" && role.version === "v3" && hasV3Default(role, field)) {
    return { field, section, map: EVERYTHING, expression, implied: true };
  }
  return expression ? { field, section, expression } : undefined;
}

/** A leaf cluster without labels is open to someone none of whose roles has a cluster selector. */
export function hasClusterSelector(roles: readonly Role[]): boolean {
  return roles.some(
    (role) => selectorOf(role, "allow", "cluster_labels") ?? selectorOf(role, "deny", "cluster_labels"),
  );
}
