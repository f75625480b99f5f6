import { ALL_GRANTS, speaksOf, type Scenario } from "@/lib/prover/scenarios";
import { roleFacts } from "@/lib/prover/role-facts";
import { describeRequest } from "@/lib/rbac/describe-request";
import { KIND_NOUNS, SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { formatPath, quote, type FieldPath } from "@/lib/resources/diagnostic";
import type { Role, RoleConditions } from "@/lib/resources/role";
import type { RoleProofs } from "./role-proofs";

/** A part of a role's `allow`: the role cut down to it, and where it could grant something. */
interface Part {
  path: FieldPath;
  title: string;
  allow: RoleConditions;
  scenarios: readonly Scenario[];
  /** Taking it out leaves the rest as it is. Emptying a map, by contrast, can switch a v3 default on. */
  removable: boolean;
  parts?: Part[];
}

function entryParts<T>(entries: readonly T[], describe: (entry: T, index: number) => Omit<Part, "removable">): Part[] {
  return entries.map((entry, index) => ({ ...describe(entry, index), removable: entries.length > 1 }));
}

function partsOf(role: Role, scenario: Scenario): Part[] {
  const { allow } = role.spec;
  const { kind, lists } = scenario;
  if (kind === "api") {
    return entryParts(allow.rules ?? [], (rule, index) => ({
      path: ["rules", index],
      title: `allow.rules[${index}]`,
      allow: { rules: [rule] },
      scenarios: [scenario],
    }));
  }
  if (lists.length > 0) return [];

  const field = SELECTOR_FIELDS[kind];
  if (field === "github_permissions" || !(allow[field] ?? allow[`${field}_expression`])) return [];
  const map = allow[field] ?? {};
  const values = Object.entries(map).flatMap(([key, patterns]) =>
    entryParts(patterns.length > 1 && !map["*"] ? patterns : [], (pattern, index) => ({
      path: [field, key, index],
      title: `${quote(pattern)} in ${formatPath(["allow", field, key])}`,
      allow: { ...allow, [field]: { ...map, [key]: [pattern] } },
      scenarios: [scenario],
    })),
  );
  const withPrincipals = ALL_GRANTS.filter((other) => other.kind === kind && other.lists.length > 0);
  const principals = [...new Set(withPrincipals.flatMap((other) => other.lists.map((list) => list.field)))].flatMap(
    (list) =>
      entryParts(allow[list] ?? [], (entry, index) => ({
        path: [list, index],
        title: `${quote(entry)} in allow.${list}`,
        allow: { ...allow, [list]: [entry] },
        scenarios: withPrincipals.filter((other) => other.lists.some((each) => each.field === list)),
      })),
  );
  const written = allow[field] ? field : `${field}_expression`;
  return [
    {
      path: [written],
      title: `allow.${written}`,
      allow,
      scenarios: [scenario],
      removable: false,
      parts: [...values, ...principals],
    },
  ];
}

function cancelled(role: Role, part: Part, proofs: RoleProofs): Finding[] {
  const grantsWith = (deny: RoleConditions): ReturnType<RoleProofs["grantsIn"]> =>
    proofs.grantsIn({ ...role, spec: { ...role.spec, allow: part.allow, deny } }, part.scenarios, role);
  if (
    !part.scenarios.some((scenario) => speaksOf(role, "deny", scenario)) ||
    grantsWith(role.spec.deny).status !== "none"
  ) {
    return (part.parts ?? []).flatMap((inner) => cancelled(role, inner, proofs));
  }
  const undenied = grantsWith({});
  if (undenied.status !== "found") return [];
  const path = ["spec", "allow", ...part.path];
  return [
    finding("cancelled-allow", {
      roles: [role.metadata.name],
      path,
      message: `${part.title} grants nothing: the role's own deny takes all of it away.`,
      example: `${describeRequest(undenied.example, "cannot")}.`,
      fix: {
        description: "Remove it, or narrow the deny.",
        ...(part.removable && { edits: [{ op: "remove", path }] }),
      },
    }),
  ];
}

/** Parts of the role's `allow` that its own `deny` wholly cancels. */
export function cancelledAllows(role: Role, proofs: RoleProofs): Finding[] {
  if (Object.keys(role.spec.deny).length === 0) return [];
  const scenarios = ALL_GRANTS.filter((scenario) => speaksOf(role, "allow", scenario));
  return scenarios.flatMap((scenario) => partsOf(role, scenario)).flatMap((part) => cancelled(role, part, proofs));
}

function whyNothing(role: Role, seesOnly: readonly Scenario[]): { message: string; fix: string } {
  const [seen] = seesOnly;
  if (seen && seen.kind !== "api") {
    return {
      message: `It lists ${KIND_NOUNS[seen.kind]}s but lets nobody log in: labels and login must come from the same role.`,
      fix: "Add a login to it. A login in another role does not apply to these labels.",
    };
  }
  if (role.spec.allow.logins?.length && !speaksOf(role, "allow", { kind: "node", lists: [] })) {
    return {
      message: "It has logins but no node_labels, so they apply nowhere.",
      fix: "Add node_labels, or delete the role.",
    };
  }
  return { message: "No user gets any access from it.", fix: "Give it something to allow, or delete it." };
}

/** A role that only denies, sets options or allows requests has its purpose, and is not reported. */
export function grantsNothing(role: Role, proofs: RoleProofs): Finding[] {
  const { examples, complete } = proofs.grantsOf(role);
  const granted = [...examples.keys()];
  const seesOnly = granted.filter(
    ({ kind, lists }) => (kind === "node" || kind === "windows_desktop") && lists.length === 0,
  );
  if (!complete || granted.length > seesOnly.length) return [];

  const isSet = (value: unknown): boolean => Object.keys(value ?? {}).length > 0;
  const { allow, deny, options } = role.spec;
  const triesToAllow = ALL_GRANTS.some((scenario) => speaksOf(role, "allow", scenario)) || isSet(allow.logins);
  // Groups and sudoers need no login of their own: they join a session that another role grants.
  const allowsOtherwise = roleFacts(role, [role], "teleport").some(
    ({ field, scope }) => field.startsWith("allow") && (!scope || seesOnly.some(({ kind }) => kind === scope)),
  );
  if (allowsOtherwise || (!triesToAllow && (Object.values(deny).some(isSet) || isSet(options)))) return [];

  const { message, fix } = whyNothing(role, seesOnly);
  const { name } = role.metadata;
  return [
    finding("grants-nothing", {
      roles: [name],
      path: ["spec", "allow"],
      message: `${quote(name)} grants nothing. ${message}`,
      fix: { description: fix },
    }),
  ];
}
