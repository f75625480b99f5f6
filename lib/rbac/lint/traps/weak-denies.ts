import { patternKind } from "@/lib/language/pattern";
import { parseTemplate, templateTraits } from "@/lib/language/template";
import { clausesOf, type Clause } from "@/lib/rbac/clauses";
import { DISTINCT_KINDS, KIND_NOUNS } from "@/lib/rbac/kinds";
import { findPattern } from "@/lib/rbac/label-map";
import type { Finding } from "@/lib/rbac/lint/finding";
import type { Edit } from "@/lib/resources/edits";
import { finding } from "@/lib/rbac/lint/rules";
import { expandList, principalLists } from "@/lib/rbac/principals";
import { quotedList, withArticle } from "@/lib/rbac/wording";
import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import { hasWildcard, labelMapsOf, placeOf, type TrapContext, type WrittenMap } from "./context";
import { besideGrant, confirmed, labelsFor, requestFor, sentence, SOMEONE, textsOf, userFor } from "./examples";

/** Rewrites the map as an expression in which any one key is enough, where an expression can say the same. */
function anyKeyEdits(role: Role, { field, map, path }: WrittenMap): Edit[] | undefined {
  if (role.spec.deny[`${field}_expression`]) return undefined;
  if (textsOf(map).some((text) => parseTemplate(text).kind !== "literal")) return undefined;
  // An expression reads a missing label as "", which must not start to match.
  if (Object.values(map).some((patterns) => findPattern(patterns, "") !== undefined)) return undefined;
  const comparisons = Object.entries(map).flatMap(([key, patterns]) =>
    patterns.map((pattern) => {
      const [label, value] = [`labels[${JSON.stringify(key)}]`, JSON.stringify(pattern)];
      return patternKind(pattern) === "literal" ? `${label} == ${value}` : `regexp.match(${label}, ${value})`;
    }),
  );
  return [
    { op: "set", path: ["spec", "deny", `${field}_expression`], value: comparisons.join(" || ") },
    { op: "remove", path },
  ];
}

export function deniesOfSeveralKeys(role: Role, context: TrapContext): Finding[] {
  return labelMapsOf(role, ["deny"]).flatMap((written) => {
    const { kind, field, map, path } = written;
    const keys = Object.keys(map);
    if (keys.length < 2 || hasWildcard(map)) return [];
    const examples = keys.map((key) => {
      const one = { [key]: map[key]! };
      const user = userFor(textsOf(one));
      const request = requestFor(user, kind, labelsFor(one, user, context));
      return (
        sentence`${confirmed([role], "can", request)}.` ??
        sentence`With a role that allows it, ${confirmed(besideGrant(role, kind), "can", request)}.`
      );
    });
    return finding("deny-needs-all-keys", {
      roles: [role.metadata.name],
      path,
      message: `${placeOf(path)} denies only ${withArticle(KIND_NOUNS[kind])} that matches on ${quotedList(keys, "and")} at once.`,
      example: examples.find(Boolean),
      fix: {
        description: `If any one of them should be enough, join them with || in ${field}_expression.`,
        edits: anyKeyEdits(role, written),
      },
    });
  });
}

/** What a user without the trait can do, and one with it cannot. */
function openExample(role: Role, { type, text, path }: Clause, context: TrapContext): string | undefined {
  const written = labelMapsOf(role, ["deny"]).find(({ field }) => field === path[2]);
  const user = userFor(written ? textsOf(written.map) : [text]);
  const [list] = DISTINCT_KINDS.flatMap((kind) =>
    principalLists({ kind }).flatMap(({ name, field }) => (field === path[2] ? { kind, name } : [])),
  );
  const kind = written?.kind ?? list?.kind;
  if (!kind) return undefined;
  const as = type === "list-entry" && list ? { [list.name]: expandList([text], user)[0] } : {};
  const key = String(path[3]);
  const labels = written
    ? labelsFor({ ...written.map, ...(type === "label-value" && { [key]: [text] }) }, user, context)
    : {};
  const roles = besideGrant(role, kind, as);
  const denied = confirmed(roles, "cannot", requestFor(user, kind, labels, as));
  const allowed = confirmed(roles, "can", requestFor(SOMEONE, kind, labels, as));
  return allowed && sentence`${denied}. Without the trait, and with a role that allows it, she can.`;
}

export function deniesThatFailOpen(role: Role, context: TrapContext): Finding[] {
  return [...clausesOf(role)].flatMap((clause) => {
    const { section, type, text, path } = clause;
    if (section === "allow" || type === "label-expression" || type === "where") return [];
    const [trait] = templateTraits(parseTemplate(text));
    if (trait === undefined) return [];
    return finding("deny-fails-open", {
      roles: [role.metadata.name],
      path,
      message: `${quote(text)} in ${placeOf(path)} denies nothing to a user who lacks the ${quote(trait)} trait.`,
      example: openExample(role, clause, context),
      fix: { description: "Deny fixed values, or use the trait in allow, where a missing trait grants nothing." },
    });
  });
}
