import { KIND_NOUNS, SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import type { Finding } from "@/lib/rbac/lint/finding";
import type { Edit } from "@/lib/resources/edits";
import { finding } from "@/lib/rbac/lint/rules";
import { expandList, principalLists } from "@/lib/rbac/principals";
import { selectorOf } from "@/lib/rbac/selector";
import { listed, quotedList } from "@/lib/rbac/wording";
import type { Role } from "@/lib/resources/role";
import { hasWildcard, labelMapsOf, placeOf } from "./context";
import { besideGrant, confirmed, requestFor, sentence, SOMEONE } from "./examples";

export function wildcardsBesideKeys(role: Role): Finding[] {
  return labelMapsOf(role).flatMap(({ kind, section, map, path: mapPath }) => {
    const ignored = Object.keys(map).filter((key) => key !== "*");
    if (!hasWildcard(map) || ignored.length === 0) return [];
    const path = [...mapPath, "*"];
    const request = requestFor(SOMEONE, kind, {});
    return finding("wildcard-beside-keys", {
      roles: [role.metadata.name],
      path,
      message: `'*': '*' makes ${placeOf(mapPath)} match every ${KIND_NOUNS[kind]}, and ${quotedList(ignored, "and")} ${ignored.length > 1 ? "are" : "is"} ignored.`,
      example:
        section === "allow"
          ? sentence`${confirmed([role], "can", request)}.`
          : sentence`Whatever other roles allow, ${confirmed(besideGrant(role, kind), "cannot", request)}.`,
      fix: {
        description: "Remove '*': '*' so that the other keys count. If everything is meant, remove them instead.",
        // In a deny, the same edit would open up access.
        edits: section === "allow" ? [{ op: "remove", path }] : undefined,
      },
    });
  });
}

const V3_KINDS = ["node", "app", "db", "kube_cluster"] as const;

export function v3Defaults(role: Role): Finding[] {
  const opened = V3_KINDS.filter((kind) => {
    const selector = selectorOf(role, "allow", SELECTOR_FIELDS[kind]);
    return selector?.implied && !selector.expression;
  });
  if (opened.length === 0) return [];
  const fieldsOf = (kinds: typeof opened): string =>
    listed(
      kinds.map((kind) => SELECTOR_FIELDS[kind]),
      "and",
    );
  // A role that lists principals for a kind plainly counts on its default.
  const used = opened.filter((kind) => principalLists({ kind }).some(({ field }) => role.spec.allow[field]?.length));
  const edits: Edit[] = [
    { op: "set", path: ["version"], value: "v4" },
    ...used.map((kind): Edit => ({ op: "set", path: ["spec", "allow", SELECTOR_FIELDS[kind]], value: { "*": "*" } })),
  ];
  // Apps need no principal, so the default alone opens them: they make the best example.
  const examples = [...opened.filter((kind) => kind === "app"), ...used, ...opened].map((kind) => {
    const as = principalLists({ kind }).map(({ name, field }) => [
      name,
      expandList(role.spec.allow[field], SOMEONE)[0],
    ]);
    return confirmed([role], "can", requestFor(SOMEONE, kind, { env: "prod" }, Object.fromEntries(as)));
  });
  const kept = used.length > 0 ? `, and write out ${fieldsOf(used)}, for which the role lists principals` : "";
  return [
    finding("v3-defaults", {
      roles: [role.metadata.name],
      path: ["version"],
      message: `Version v3 fills in '*': '*' for ${fieldsOf(opened)}, so the role selects every ${listed(
        opened.map((kind) => KIND_NOUNS[kind]),
        "and",
      )}.`,
      example: sentence`${examples.find(Boolean)}.`,
      fix: { description: `Raise the version to v4, which has no such defaults${kept}.`, edits },
    }),
  ];
}
