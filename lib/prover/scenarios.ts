import { withinLimits } from "@/lib/language/errors";
import { tryCompilePattern } from "@/lib/language/pattern";
import { DISTINCT_KINDS, KIND_NOUNS, SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { LINTER_KINDS, linterMap } from "@/lib/rbac/linter-dialect";
import { principalLists, type PrincipalList } from "@/lib/rbac/principals";
import { selectorOf } from "@/lib/rbac/selector";
import type { Dialect, Section } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import { listed } from "@/lib/rbac/wording";
import type { AspectName } from "./types";

/** A family of requests that one formula can range over. */
export interface Scenario {
  /** `api` is Teleport's own API, which `rules` govern. */
  kind: ResourceKind | "api";
  protocol?: string;
  /** The principals that each request names. */
  lists: readonly PrincipalList[];
  /** The user also holds a role that grants the request, so only what the roles take away counts. */
  grantedElsewhere?: boolean;
}

export type ProvedAspect = Exclude<AspectName, "other">;

const bySelectors = (kind: ResourceKind): Scenario => ({ kind, lists: [] });
const together = (kind: ResourceKind, protocol?: string): Scenario => ({
  kind,
  protocol,
  lists: principalLists({ kind, protocol }),
});
const oneByOne = (kind: ResourceKind): Scenario[] => principalLists({ kind }).map((list) => ({ kind, lists: [list] }));

const LISTING = DISTINCT_KINDS.map(bySelectors);
const NODE_LOGINS = together("node");
const RULES: Scenario = { kind: "api", lists: [] };
const PRINCIPALS = [
  // One protocol for each way in which Teleport checks database principals.
  ...["postgres", "mysql", "cockroachdb"].map((protocol) => together("db", protocol)),
  ...oneByOne("kube_cluster"),
  together("windows_desktop"),
  ...oneByOne("app"),
];

/** Every request that `relation` is about, each once. */
export const ALL_GRANTS: readonly Scenario[] = [NODE_LOGINS, ...PRINCIPALS, ...LISTING, RULES];

const LINTER_LABELS = LINTER_KINDS.map(bySelectors);

export const SCENARIOS: Record<Dialect, Record<ProvedAspect, readonly Scenario[]>> = {
  teleport: {
    reach: LISTING.map((scenario) => (scenario.kind === "node" ? NODE_LOGINS : scenario)),
    listing: LISTING,
    principals: PRINCIPALS,
    rules: [RULES],
    denies: [...LISTING, NODE_LOGINS, ...PRINCIPALS, RULES].map((scenario) => ({
      ...scenario,
      grantedElsewhere: true,
    })),
  },
  // rbac-linter looks at labels alone, one role at a time.
  "rbac-linter": { reach: LINTER_LABELS, listing: LINTER_LABELS, principals: [], rules: [], denies: [] },
};

/** Whether a section of the role has anything to say about the scenario. */
export function speaksOf(role: Role, section: Section, { kind, lists }: Scenario): boolean {
  if (kind === "api") return Boolean(role.spec[section].rules?.length);
  const selects = selectorOf(role, section, SELECTOR_FIELDS[kind]) !== undefined;
  const listsOne = ({ field }: PrincipalList): boolean => Boolean(role.spec[section][field]?.length);
  return section === "allow" ? selects && lists.every(listsOne) : selects || lists.some(listsOne);
}

function compiles(pattern: string): boolean {
  return !(withinLimits(() => tryCompilePattern(pattern)) instanceof Error);
}

/** False when the role's `allow` plainly cannot end in an error, which would refuse what later roles grant. */
function mayFail(role: Role, { kind }: Scenario): boolean {
  if (kind === "api") return role.spec.allow.rules?.some(({ where }) => where) ?? false;
  const { map = {}, expression } = selectorOf(role, "allow", SELECTOR_FIELDS[kind]) ?? {};
  const mayBeInvalid = (value: string): boolean => (value.includes("{{") ? /[$\\]/.test(value) : !compiles(value));
  return expression !== undefined || Object.values(map).some((values) => values.some(mayBeInvalid));
}

/** False when the role plainly leaves the scenario as it is for someone with an empty role. */
export function bearsOn(role: Role, scenario: Scenario, dialect: Dialect): boolean {
  const { kind, grantedElsewhere } = scenario;
  if (dialect === "rbac-linter") return kind !== "api" && linterMap(role, "allow", kind) !== undefined;
  if (grantedElsewhere) return speaksOf(role, "deny", scenario) || mayFail(role, scenario);
  // Even with no allow, a deny acts on the implicit role's rules and on unlabelled leaf clusters.
  const grantedToAll = kind === "api" || kind === "remote_cluster";
  return speaksOf(role, "allow", scenario) || (grantedToAll && speaksOf(role, "deny", scenario));
}

export function describeScenario({ kind, protocol, lists, grantedElsewhere }: Scenario): string {
  const what = kind === "api" ? "API requests" : `${[protocol, KIND_NOUNS[kind]].filter(Boolean).join(" ")}s`;
  const principals =
    lists.length > 0
      ? `, with ${listed(
          lists.map(({ noun }) => noun),
          "and",
        )}`
      : "";
  return `${what}${principals}${grantedElsewhere ? ", granted by another role" : ""}`;
}
