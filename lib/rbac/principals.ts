import { LanguageError } from "@/lib/language/errors";
import { toLower } from "@/lib/language/letter-case";
import { expandTemplate, parseTemplate } from "@/lib/language/template";
import { quote } from "@/lib/resources/diagnostic";
import type { Role, RoleConditions } from "@/lib/resources/role";
import { KIND_NOUNS, type ResourceKind } from "./kinds";
import type { Target } from "./target";
import type { Principals, Section, Subject, Trace } from "./types";
import { quotedList, withArticle } from "./wording";

/** How one principal list is read. */
export interface PrincipalList {
  name: keyof Principals;
  field: {
    [F in keyof RoleConditions]-?: RoleConditions[F] extends string[] | undefined ? F : never;
  }[keyof RoleConditions];
  noun: string;
  /** The sections in which `*` stands for anything. Elsewhere it is plain text. */
  wildcardIn?: readonly Section[];
  ignoreCase?: boolean;
  /** Entries that break the rule are silently dropped. */
  spelling?: "unix" | "windows";
  /** Kubernetes groups and users: pooled from all matching roles, not part of the grant itself. */
  pooled?: boolean;
}

const BOTH = ["allow", "deny"] as const;

const LOGINS: PrincipalList = { name: "login", field: "logins", noun: "login", spelling: "unix" };
const WINDOWS_LOGINS: PrincipalList = { ...LOGINS, field: "windows_desktop_logins", spelling: "windows" };
const DB_USERS: PrincipalList = { name: "dbUser", field: "db_users", noun: "database user", wildcardIn: BOTH };
const DB_NAMES: PrincipalList = { name: "dbName", field: "db_names", noun: "database name", wildcardIn: BOTH };

const LISTS: Partial<Record<ResourceKind, readonly PrincipalList[]>> = {
  node: [LOGINS],
  windows_desktop: [WINDOWS_LOGINS],
  dynamic_windows_desktop: [WINDOWS_LOGINS],
  db: [DB_USERS, DB_NAMES],
  kube_cluster: [
    { name: "kubernetesGroup", field: "kubernetes_groups", noun: "Kubernetes group", pooled: true },
    { name: "kubernetesUser", field: "kubernetes_users", noun: "Kubernetes user", pooled: true },
  ],
  app: [
    { name: "awsRoleArn", field: "aws_role_arns", noun: "AWS role" },
    {
      name: "azureIdentity",
      field: "azure_identities",
      noun: "Azure identity",
      wildcardIn: ["deny"],
      ignoreCase: true,
    },
    { name: "gcpServiceAccount", field: "gcp_service_accounts", noun: "GCP service account", wildcardIn: ["deny"] },
  ],
};

const PRINCIPAL_NAMES = [...new Set(Object.values(LISTS).flatMap((lists) => lists.map(({ name }) => name)))];

const PROTOCOLS_WITHOUT_DB_NAMES = ["mysql", "redis", "cassandra", "elasticsearch", "opensearch", "dynamodb"];

/** The lists that Teleport checks for this resource. */
export function principalLists({ kind, protocol = "" }: Pick<Target, "kind" | "protocol">): readonly PrincipalList[] {
  if (kind === "db" && protocol === "cockroachdb") return [{ ...DB_USERS, ignoreCase: true }];
  if (kind === "db" && PROTOCOLS_WITHOUT_DB_NAMES.includes(protocol)) return [DB_USERS];
  return LISTS[kind] ?? [];
}

export interface RequestedPrincipal {
  list: PrincipalList;
  value: string;
}

export function requestedPrincipals(target: Target, principals: Principals): RequestedPrincipal[] {
  const stray = PRINCIPAL_NAMES.find(
    (name) => principals[name] != null && !LISTS[target.kind]?.some((list) => list.name === name),
  );
  if (stray) throw new TypeError(`${withArticle(KIND_NOUNS[target.kind])} has no ${stray} to check`);
  return principalLists(target).flatMap((list) => {
    const value = principals[list.name];
    return value == null ? [] : [{ list, value }];
  });
}

export const MAX_LOGIN_BYTES = 32;
export const NOT_IN_UNIX_LOGIN = /[:/\p{White_Space}\p{Cc}]/u;
export const NOT_IN_WINDOWS_LOGIN = /["/\\[\]:;|=,+*?<>]/;

export function isWellSpelled({ spelling }: PrincipalList, entry: string): boolean {
  if (spelling === "windows") return !NOT_IN_WINDOWS_LOGIN.test(entry);
  if (spelling !== "unix") return true;
  if (entry === "" || entry.startsWith("-") || NOT_IN_UNIX_LOGIN.test(entry)) return false;
  return entry.length * 3 <= MAX_LOGIN_BYTES || new TextEncoder().encode(entry).length <= MAX_LOGIN_BYTES;
}

/** Fills in a list's templates. An entry whose template fails is left out. */
export function expandList(entries: readonly string[] | undefined, user: Subject): string[] {
  return (entries ?? []).flatMap((entry) => {
    const expanded = expandTemplate(parseTemplate(entry), user);
    return expanded instanceof LanguageError ? [] : expanded;
  });
}

export function principalEntries(role: Role, section: Section, list: PrincipalList, user: Subject): string[] {
  return expandList(role.spec[section][list.field], user).filter((entry) => isWellSpelled(list, entry));
}

export function listsPrincipal(
  role: Role,
  section: Section,
  { list, value }: RequestedPrincipal,
  user: Subject,
  trace?: Trace,
): boolean {
  if (section === "deny" && !role.spec.deny[list.field]?.length) return false;
  const entries = principalEntries(role, section, list, user);
  const wildcard = Boolean(list.wildcardIn?.includes(section)) && entries.includes("*");
  const found = wildcard || (list.ignoreCase ? entries.map(toLower).includes(toLower(value)) : entries.includes(value));
  if (trace) {
    const verb = section === "allow" ? "allowed" : "denied";
    const others = entries.length > 0 ? `only ${quotedList(entries, "and")}` : `no ${list.noun}`;
    const message = found
      ? `The ${list.noun} ${quote(value)} is ${verb}${wildcard ? ' by "*"' : ""}.`
      : `The ${list.noun} ${quote(value)} is not ${verb}: for this user the role lists ${others}.`;
    trace([list.field], found ? "match" : "no-match", message);
  }
  return found;
}
