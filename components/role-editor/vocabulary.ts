/** What to suggest in a role or a policy: the labels, logins and traits that the console has seen. */
import type { Suggest } from "@/components/editing/completions";
import { countOf } from "@/components/ui/format";
import type { Suggestion } from "@/components/ui/suggestions";
import { INTERNAL_TRAITS } from "@/lib/language/template";
import { VERBS } from "@/lib/rbac/rules";
import { KIND_NOUNS, SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import type { Directory, Place } from "@/lib/rbac/matrix/directory";
import { LABEL_FIELDS } from "@/lib/resources/role";
import { stringsAt } from "@/lib/resources/strings-at";

type Known = Pick<Directory, "roles" | "members" | "places">;
type Described = Exclude<Suggestion, string>;

const ROLE_LISTS = ["roles", "except_roles", "within", "search_as_roles", "preview_as_roles"];

/** The most common first. */
function counted(values: string[], noun: string): Described[] {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts]
    .sort(([a, first], [b, second]) => second - first || a.localeCompare(b))
    .map(([value, count]) => ({ value, detail: countOf(count, noun) }));
}

function template(trait: string): string {
  if (INTERNAL_TRAITS.includes(trait)) return `{{internal.${trait}}}`;
  return /^[A-Za-z_]\w*$/.test(trait) ? `{{external.${trait}}}` : `{{external[${JSON.stringify(trait)}]}}`;
}

function suggestionsAt({ roles, members, places }: Known, path: readonly string[]): Described[] {
  const [field = "", key] = path.slice(2);
  if (path[0] !== "spec" || path[1] === "options") return [];
  if (ROLE_LISTS.includes(path.at(-1)!) && !field.endsWith("labels")) {
    return stringsAt(roles, ["metadata", "name"]).map((value) => ({ value }));
  }
  const inRoles = counted(
    roles.flatMap((role) => [
      ...new Set(["allow", "deny"].flatMap((section) => stringsAt(role, ["spec", section, ...path.slice(2)]))),
    ]),
    "role",
  );
  const templates = counted(
    members.flatMap(({ traits }) => Object.keys(traits).map(template)),
    "user",
  );
  const selected = (labelField: string): Place[] => places.filter(({ kind }) => SELECTOR_FIELDS[kind] === labelField);
  const labelKeys = (among: Place[]): string[] => among.flatMap(({ metadata }) => Object.keys(metadata.labels));

  if (LABEL_FIELDS.some((name) => name === field)) {
    const among = selected(field);
    const noun = KIND_NOUNS[among[0]?.kind ?? "node"];
    if (key === undefined)
      return [...counted(labelKeys(among), noun), { value: "*", detail: "everything" }, ...inRoles];
    if (key === "*") return [{ value: "*", detail: "everything" }];
    const values = among.flatMap(({ metadata }) => stringsAt(metadata.labels, [key]));
    return [...counted(values, noun), { value: "*", detail: "any value" }, ...inRoles, ...templates];
  }
  if (field.endsWith("_expression")) {
    const keys = new Set(labelKeys(selected(field.replace("_expression", ""))));
    return [...keys].map((name) => ({ value: `labels[${JSON.stringify(name)}]` }));
  }
  if (field === "rules") return key === "verbs" ? [...VERBS, "*"].map((value) => ({ value })) : inRoles;
  if (key !== undefined) return inRoles;
  const trait = field.replace("windows_desktop_", "windows_");
  const own = INTERNAL_TRAITS.includes(trait) ? [{ value: template(trait), detail: "the user's own" }] : [];
  const inTraits = counted(
    members.flatMap(({ traits }) => stringsAt(traits, [trait])),
    "user",
  );
  return [...own, ...inRoles, ...templates, ...inTraits];
}

/** Each list is worked out when it is first asked for. */
export function vocabularyOf(known: Known = { roles: [], members: [], places: [] }): Suggest {
  const lists = new Map<string, Suggestion[]>();
  return (path) => {
    const id = JSON.stringify(path);
    if (!lists.has(id)) {
      const seen = new Set<string>();
      const isFirst = ({ value }: Described): boolean => !seen.has(value) && Boolean(seen.add(value));
      lists.set(id, suggestionsAt(known, path).filter(isFirst));
    }
    return lists.get(id)!;
  };
}
