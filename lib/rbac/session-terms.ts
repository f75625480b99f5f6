import type { Role } from "@/lib/resources/role";
import { grants, type Attempt } from "./decide";
import { kubernetesResources, type KubernetesResource } from "./defaults";
import { mergeOptions, type MergedOptions } from "./options";
import { expandList } from "./principals";
import type { Section, Subject } from "./types";

/** What comes with an access that is allowed. */
export interface SessionTerms {
  /** Any one role that would grant the access can demand MFA or a trusted device, even if another grants it without. */
  requiresMfa: boolean;
  requiresTrustedDevice: boolean;
  /** From the roles that select the resource, with templates filled in. Empty for other kinds of resource. */
  hostGroups: string[];
  hostSudoers: string[];
  desktopGroups: string[];
  dbRoles: string[];
  mcpTools: string[];
  kubernetesResources: Record<Section, KubernetesResource[]>;
  createsUser: boolean;
  options: MergedOptions;
}

export function requiresMfa({ spec: { options } }: Role): boolean {
  return (options.require_session_mfa ?? "off") !== "off";
}

export function requiresTrustedDevice({ spec: { options } }: Role): boolean {
  return options.device_trust_mode?.startsWith("required") ?? false;
}

export function hostUserMode({ spec: { options } }: Role): string {
  return options.create_host_user_mode ?? (options.create_host_user ? "keep" : "off");
}

export function dbUserMode({ spec: { options } }: Role): string {
  return options.create_db_user_mode ?? (options.create_db_user ? "keep" : "off");
}

function expandKubernetesResources(roles: readonly Role[], section: Section, user: Subject): KubernetesResource[] {
  return roles
    .flatMap((role) => kubernetesResources(role, section))
    .flatMap((entry) =>
      expandList([entry.namespace ?? ""], user).flatMap((namespace) =>
        expandList([entry.name], user).map((name) => ({
          ...entry,
          namespace,
          name,
          verbs: expandList(entry.verbs, user),
        })),
      ),
    );
}

function createsUser(selecting: readonly Role[], kind: string): boolean {
  if (kind === "db") return selecting.some((role) => dbUserMode(role) !== "off");
  const enables = (role: Role): boolean =>
    kind === "node"
      ? hostUserMode(role) !== "off"
      : kind === "windows_desktop" && role.spec.options.create_desktop_user === true;
  return selecting.length > 0 && selecting.every(enables);
}

export function sessionTerms(roles: readonly Role[], attempt: Attempt): SessionTerms {
  const { user, target } = attempt;
  const matching = (principals: Attempt["principals"]): Role[] =>
    roles.filter((role) => grants(role, { ...attempt, principals }) === "match");
  const selecting = matching([]);
  const granting = matching(attempt.principals.filter(({ list }) => !list.pooled));
  // Denied groups, sudoers and database roles need their deny selector to match, and then there is no session at all.
  const collect = (kind: string, read: (role: Role) => string[] | undefined): string[] =>
    kind === target.kind ? [...new Set(selecting.flatMap((role) => expandList(read(role), user)))] : [];
  const deniedTools = roles.flatMap(({ spec }) => expandList(spec.deny.mcp?.tools, user));
  const onCluster = target.kind === "kube_cluster";
  const options = mergeOptions(roles);

  return {
    requiresMfa: granting.some(requiresMfa),
    requiresTrustedDevice: granting.some(requiresTrustedDevice),
    hostGroups: collect("node", ({ spec }) => spec.allow.host_groups),
    hostSudoers: collect("node", ({ spec }) => spec.allow.host_sudoers),
    desktopGroups: collect("windows_desktop", ({ spec }) => spec.allow.desktop_groups),
    dbRoles: collect("db", (role) => (dbUserMode(role) === "off" ? [] : role.spec.allow.db_roles)),
    mcpTools: collect("app", ({ spec }) => spec.allow.mcp?.tools).filter((tool) => !deniedTools.includes(tool)),
    kubernetesResources: {
      allow: expandKubernetesResources(onCluster ? selecting : [], "allow", user),
      deny: expandKubernetesResources(onCluster ? roles : [], "deny", user),
    },
    createsUser: createsUser(selecting, target.kind),
    options: {
      ...options,
      cert_extensions: options.cert_extensions.flatMap(({ name, value }) =>
        expandList([value], user)
          .slice(0, 1)
          .map((expanded) => ({ name, value: expanded })),
      ),
    },
  };
}
