import { LOCKS_PATH } from "@/components/locks/paths";
import { connectorPath, rulePath, RULES_PATH, SSO_PATH } from "@/components/sso/paths";

/** The page that lists a kind: its own, where it has one. */
export function listPath(kind: string): string {
  if (kind === "oidc") return SSO_PATH;
  if (kind === "login_rule") return RULES_PATH;
  if (kind === "lock") return LOCKS_PATH;
  if (kind === "role_policy") return "/policies";
  return plainListPath(kind);
}

/** The table that every kind has. */
export function plainListPath(kind: string): string {
  return `/resources/${kind}`;
}

export function resourcePath(kind: string, name: string): string {
  return `/resources/${kind}/${encodeURIComponent(name)}`;
}

export function historyPath(kind: string, name: string): string {
  return `${resourcePath(kind, name)}/history`;
}

export function editPath(kind: string, name: string): string {
  if (kind === "oidc") return connectorPath(name);
  if (kind === "login_rule") return rulePath(name);
  return `${resourcePath(kind, name)}/edit`;
}

/** Outside /resources/role, where `new` could be a role's name. */
export function newRolePath(copyOf?: string): string {
  return copyOf === undefined ? "/roles/new" : `/roles/new?from=${encodeURIComponent(copyOf)}`;
}

/** All of a kind, or one, as `tctl get` prints it. */
export function exportPath(kind: string, name?: string): string {
  const one = name === undefined ? "" : `/${encodeURIComponent(name)}`;
  return `/api/v1/resources/${kind}${one}?format=yaml&revisions=false`;
}
