import { kubernetesResources } from "@/lib/rbac/defaults";
import { SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { LINTER_KINDS } from "@/lib/rbac/linter-dialect";
import { principalLists } from "@/lib/rbac/principals";
import { selectorOf } from "@/lib/rbac/selector";
import { dbUserMode, hostUserMode, requiresMfa, requiresTrustedDevice } from "@/lib/rbac/session-terms";
import type { Dialect, Section } from "@/lib/rbac/types";
import { formatDuration, parseDuration } from "@/lib/resources/duration";
import { toJson } from "@/lib/resources/json";
import type { Role } from "@/lib/resources/role";
import { isRecord } from "@/lib/resources/value";

/** Something that a role says and the prover does not model. A set of roles says all that any of them says. */
export interface Fact {
  field: string;
  value: string;
  /** Set when it holds only on the resources that its own role selects: their kind, or `any`. */
  scope?: ResourceKind | "any";
}

const KINDS = Object.keys(SELECTOR_FIELDS) as ResourceKind[];

const PROVED_FIELDS: Record<Dialect, ReadonlySet<string>> = {
  teleport: new Set([
    "rules",
    ...KINDS.flatMap((kind) => [SELECTOR_FIELDS[kind], `${SELECTOR_FIELDS[kind]}_expression`]),
    ...KINDS.flatMap((kind) => principalLists({ kind }).map(({ field }) => field)),
  ]),
  "rbac-linter": new Set(LINTER_KINDS.map((kind) => SELECTOR_FIELDS[kind])),
};

const SCOPES = new Map<string, ResourceKind>([
  ["host_groups", "node"],
  ["host_sudoers", "node"],
  ["desktop_groups", "windows_desktop"],
  ["db_roles", "db"],
  ["db_permissions", "db"],
  ["kubernetes_resources", "kube_cluster"],
  ["mcp", "app"],
]);

/** Options that `mergeOptions` or `scopedOptions` account for. */
const KNOWN_OPTIONS = new Set(
  `lock max_session_ttl require_session_mfa device_trust_mode client_idle_timeout mfa_verification_interval
   max_connections max_sessions max_kubernetes_connections forward_agent permit_x11_forwarding disconnect_expired_cert
   pin_source_ip ssh_file_copy desktop_clipboard desktop_directory_sharing ssh_port_forwarding port_forwarding
   record_session enhanced_recording cert_format cert_extensions create_host_user_mode create_db_user_mode
   create_host_user create_db_user create_desktop_user request_access idp`.split(/\s+/),
);

/** The value with keys and lists sorted and without what is empty. Undefined when nothing is left. */
function canonical(value: unknown, name = ""): unknown {
  if (Array.isArray(value)) {
    const items = new Map(value.map((item) => canonical(item) ?? "").map((item) => [toJson(item), item]));
    return items.size > 0 ? [...items.keys()].sort().map((key) => items.get(key)) : undefined;
  }
  if (isRecord(value)) {
    const entries = Object.keys(value)
      .sort()
      .map((key) => [key, canonical(value[key], key)] as const);
    const kept = entries.filter(([, inner]) => inner !== undefined);
    return kept.length > 0 ? Object.fromEntries(kept) : undefined;
  }
  // A field of a later release may default to true.
  if (value === false) return value;
  const milliseconds = name === "max_duration" && typeof value === "string" ? parseDuration(value) : undefined;
  return milliseconds === undefined ? value || undefined : milliseconds ? formatDuration(milliseconds) : undefined;
}

export function show(value: unknown): string {
  return typeof value === "string" ? value : toJson(value);
}

/** One fact for each entry of a list, and one for any other value, as its parts may depend on each other. */
function factsOf(field: string, value: unknown, scope?: Fact["scope"]): Fact[] {
  return [canonical(value) ?? []].flat().map((item) => ({ field, value: show(item), scope }));
}

const ALL_OF_KUBERNETES = { kind: "*", api_group: "*", namespace: "*", name: "*", verbs: ["*"] };

/** Whether the fact leaves nothing in a Kubernetes cluster out. */
export function opensAllOfKubernetes({ field, value }: Fact): boolean {
  return field === "allow.kubernetes_resources" && value === show(canonical(ALL_OF_KUBERNETES));
}

/** The entries, with what they mean beyond their text in the role's version. */
function kubernetesEntries(role: Role, section: Section): object[] {
  const entries = kubernetesResources(role, section);
  if (role.version === "v8") return entries;
  if (role.version === "v7") {
    return entries.map((entry) => {
      if (entry.kind !== "*") return entry;
      return { ...entry, api_group: "*", ...(entry.namespace !== "*" && { also: "cluster-wide resources, as in v7" }) };
    });
  }
  if (section === "deny" || !selectorOf(role, section, "kubernetes_labels")) return entries;
  // Before v7 only pods can be limited, and every other kind is open.
  const [only] = entries.length === 1 ? entries : [];
  if (only?.namespace === "*" && only.name === "*") return [ALL_OF_KUBERNETES];
  return [...entries, { kind: "all but pods, as before v7" }];
}

function sectionFacts(role: Role, section: Section, dialect: Dialect): Fact[] {
  const { host_sudoers: sudoers, ...conditions } = role.spec[section];
  const kubernetes = kubernetesEntries(role, section);
  // Later lines of sudoers override earlier ones, so their order counts.
  const fields = Object.entries({ ...conditions, kubernetes_resources: kubernetes, host_sudoers: sudoers?.join("\n") });
  const unproved = fields.filter(([name]) => !PROVED_FIELDS[dialect].has(name));
  // These newest selectors are not modelled, so each stays in one piece with the logins that go with it.
  const bundled = unproved.filter(([name]) => /^(linux_desktop|beam)_/.test(name));
  return [
    ...unproved
      .filter((entry) => !bundled.includes(entry))
      .flatMap(([name, value]) =>
        factsOf(`${section}.${name}`, value, section === "allow" ? SCOPES.get(name) : undefined),
      ),
    ...factsOf(`${section}: Linux desktops and beams`, Object.fromEntries(bundled)),
  ];
}

function scopedOptions(role: Role, peers: readonly Role[]): Fact[] {
  const createsDesktopUser = ({ spec }: Role): string => (spec.options.create_desktop_user ? "true" : "off");
  // Creating a host or desktop user takes every matching role, so once any role asks for it, "off" is a fact too.
  const unanimous = (field: string, mode: (role: Role) => string, scope: ResourceKind): Fact[] => {
    const matters =
      mode(role) !== "off" ||
      (peers.some((peer) => mode(peer) !== "off") && selectorOf(role, "allow", SELECTOR_FIELDS[scope]));
    return matters ? factsOf(field, mode(role), scope) : [];
  };
  return [
    ...factsOf("options.require_session_mfa", requiresMfa(role) || undefined, "any"),
    ...factsOf(
      "options.device_trust_mode",
      requiresTrustedDevice(role) ? role.spec.options.device_trust_mode : undefined,
      "any",
    ),
    ...factsOf("options.create_db_user_mode", dbUserMode(role) === "off" ? undefined : dbUserMode(role), "db"),
    ...unanimous("options.create_host_user_mode", hostUserMode, "node"),
    ...unanimous("options.create_desktop_user", createsDesktopUser, "windows_desktop"),
  ];
}

/** Database roles and permissions are taken only from roles that create database users. */
function markIdle(fact: Fact, role: Role, peers: readonly Role[]): Fact {
  const isIdle = fact.scope === "db" && dbUserMode(role) === "off" && peers.some((peer) => dbUserMode(peer) !== "off");
  return isIdle ? { ...fact, value: `${fact.value} (idle: its role creates no database user)` } : fact;
}

/** `peers` are the roles held together with this one. */
export function roleFacts(role: Role, peers: readonly Role[], dialect: Dialect): Fact[] {
  const { expires } = role.metadata;
  const otherOptions = Object.entries(role.spec.options).filter(([name]) => !KNOWN_OPTIONS.has(name));
  const unknownParts = Object.entries(role.spec).filter(([name]) => !["options", "allow", "deny"].includes(name));
  return [
    ...scopedOptions(role, peers),
    ...otherOptions.flatMap(([name, value]) =>
      factsOf(`options.${name}`, value, name.includes("host_user") ? "node" : undefined),
    ),
    ...sectionFacts(role, "allow", dialect).map((fact) => markIdle(fact, role, peers)),
    ...sectionFacts(role, "deny", dialect),
    ...unknownParts.flatMap(([name, value]) => factsOf(name, value)),
    ...factsOf("metadata.expires", expires?.startsWith("0001-") ? undefined : expires),
  ];
}
