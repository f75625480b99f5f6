import { CommandError, EXIT } from "@/lib/cli/exit";
import { lintRoles } from "@/lib/prover/lint/lint";
import { loadSolver } from "@/lib/prover/node-solver";
import type { Finding } from "@/lib/rbac/lint/finding";
import type { ReadResource } from "@/lib/resources/read";
import { parseRole } from "@/lib/resources/role";
import { parseUser } from "@/lib/resources/user";
import { checkOneStdin, readFileOf } from "./files";

export type LocatedFinding = Finding & { file?: string; line?: number; column?: number };

/** Two files may each have a role of one name, as for two clusters. Messages number the later ones. */
function byUniqueName(roles: readonly ReadResource[]): Map<string, ReadResource> {
  const named = new Map<string, ReadResource>();
  for (const role of roles) {
    let name = role.name;
    for (let number = 2; named.has(name); number += 1) name = `${role.name} (${number})`;
    named.set(name, role);
  }
  return named;
}

export async function lintFiles(
  paths: readonly string[],
  usersPath: string | undefined,
  timeoutMs: number | undefined,
): Promise<{ findings: LocatedFinding[]; roleCount: number }> {
  checkOneStdin([...paths, usersPath]);
  const solver = loadSolver();
  const resources: ReadResource[][] = [];
  for (const path of new Set(paths)) resources.push(await readFileOf(path, ["role", "user"], "roles"));
  if (usersPath) resources.push(await readFileOf(usersPath, ["user"], "users"));

  const sources = byUniqueName(resources.flat().filter(({ kind }) => kind === "role"));
  if (sources.size === 0) throw new CommandError("no roles found", EXIT.usage);
  const roles = [...sources].map(([name, { value }]) => {
    const role = parseRole(value);
    return { ...role, metadata: { ...role.metadata, name } };
  });
  const users = resources.flat().flatMap(({ kind, value }) => (kind === "user" ? parseUser(value) : []));

  const findings = lintRoles(await solver, roles, { users, timeoutMs }).map((finding) => {
    const source = sources.get(finding.roles[0] ?? "");
    const place = source?.locate(finding.path ?? ["metadata", "name"]);
    const names = finding.roles.map((name) => sources.get(name)?.name ?? name);
    return { ...finding, roles: names, file: source?.file, line: place?.line, column: place?.column };
  });
  return { findings, roleCount: roles.length };
}
