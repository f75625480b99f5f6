export function listPath(kind: string): string {
  return `/resources/${kind}`;
}

export function resourcePath(kind: string, name: string): string {
  return `${listPath(kind)}/${encodeURIComponent(name)}`;
}

export function historyPath(kind: string, name: string): string {
  return `${resourcePath(kind, name)}/history`;
}

export function editPath(kind: string, name: string): string {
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
