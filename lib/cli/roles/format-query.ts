import { printable } from "@/lib/cli/output";
import type { Place } from "@/lib/rbac/matrix/directory";
import { describePrincipals } from "@/lib/rbac/matrix/identities";
import { describeGrants, type Access } from "@/lib/rbac/matrix/matrix";
import type { Principals } from "@/lib/rbac/types";

export interface QueryFormat {
  header?: string;
  /** Makes the lines for all resources with this access. `unresolved` are a lone role's templates, as written. */
  writer(name: string, access: Access, unresolved: Principals[]): (position: number) => string;
}

export function jsonFormat(places: readonly Place[], byUser: boolean, withPrincipals: boolean): QueryFormat {
  const members = (fields: object): string => JSON.stringify(fields).slice(1, -1);
  const resources = places.map(({ kind, title }) => members({ kind, resource: title }));
  return {
    writer(name, { roles, grants, withheld }, unresolved) {
      const principals = [...grants.map(({ as }) => as), ...unresolved];
      const logins = principals.flatMap(({ login }) => login ?? []);
      const before = members({ user: byUser ? name : null });
      const after = members({ roles, logins, ...(withPrincipals && { principals, withheld }) });
      return (position) => `{${before},${resources[position]},${after}}`;
    },
  };
}

function padded(header: string, cells: readonly string[]): (cell: string) => string {
  const width = cells.reduce((most, cell) => Math.max(most, printable(cell).length), header.length);
  return (cell) => printable(cell).padEnd(width + 2);
}

/** The last column has no width, so that lines can be printed as they are found. */
export function tableFormat(places: readonly Place[], byUser: boolean, names: readonly string[]): QueryFormat {
  const titles = places.map(({ kind, title }) => `${kind}/${title}`);
  const [first, second] = [padded("User", names), padded("Resource", titles)];
  const resources = titles.map(second);
  const headers = [first(byUser ? "User" : "Role"), second("Resource"), "Access"];
  return {
    header: `${headers.join("")}\n${headers.map((cell) => cell.replace(/\S/g, "-")).join("")}`,
    writer(name, access, unresolved) {
      const principals = [describeGrants(access), ...unresolved.map(describePrincipals)].filter(Boolean).join(", ");
      const how = principals ? `as ${principals}` : access.status === "visible" ? "can see, cannot connect" : "allowed";
      const [before, after] = [first(name), printable(byUser ? `${how} (via ${access.roles.join(", ")})` : how)];
      return (position) => before + resources[position] + after;
    },
  };
}
