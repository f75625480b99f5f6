import { CommandError, EXIT } from "@/lib/cli/exit";
import { printable, printAll, report } from "@/lib/cli/output";
import { LimitError } from "@/lib/language/errors";
import { explainAccess } from "@/lib/rbac/access";
import { toPlace, type Place } from "@/lib/rbac/matrix/directory";
import { INVENTORY_KINDS, type InventoryKind } from "@/lib/rbac/matrix/inventory";
import { AccessMatrix, isSelected, type Holder } from "@/lib/rbac/matrix/matrix";
import { holderOf, missingRoles, readMember, rolesByName } from "@/lib/rbac/matrix/members";
import { selectsByUser, templatedPrincipals } from "@/lib/rbac/matrix/templated";
import type { Dialect } from "@/lib/rbac/types";
import { quotedList } from "@/lib/rbac/wording";
import { formatPath, quote } from "@/lib/resources/diagnostic";
import { parseRole, type Role } from "@/lib/resources/role";
import { checkOneStdin, readFileOf, readRoleFile } from "./files";
import { jsonFormat, tableFormat, type QueryFormat } from "./format-query";

export interface QueryOptions {
  users?: string;
  dialect: Dialect;
  debug?: boolean;
  json?: boolean;
  principals?: boolean;
}

/** A user, or a role on its own. */
interface Asker extends Holder {
  name: string;
  alone?: Role;
}

async function readPlaces(path: string): Promise<Place[]> {
  const resources = await readFileOf(path, INVENTORY_KINDS, "nodes, apps, databases, Kubernetes clusters or desktops");
  return resources.map(({ kind, name, value }) => toPlace(kind as InventoryKind, name, value));
}

async function readUsers(path: string, roles: readonly Role[]): Promise<Asker[]> {
  const byName = rolesByName(roles);
  return (await readFileOf(path, ["user"], "users")).map(({ value }) => {
    const member = readMember(value);
    const missing = missingRoles(member, byName);
    if (missing.length > 0) {
      report(`warning: ${quote(member.name)} is judged without ${quotedList(missing, "and")}: not among the roles`);
    }
    return { name: member.name, ...holderOf(member, byName) };
  });
}

function rolesAlone(roles: readonly Role[], matrix: AccessMatrix): Asker[] {
  const kinds = [...new Set(matrix.destinations.map(({ kind }) => kind))];
  return roles.flatMap((role) => {
    const { name } = role.metadata;
    if (!selectsByUser(role, kinds, matrix.dialect)) return { name, user: { name: "" }, roles: [role], alone: role };
    report(`skipped the templated role ${quote(name)}: what it selects depends on the user, so add --users`);
    return [];
  });
}

function reportReasons({ name, user, roles }: Asker, places: readonly Place[], { dialect }: AccessMatrix): void {
  for (const resource of places) {
    const { summary, reasons } = explainAccess(roles, { user, resource }, dialect);
    const steps = reasons.map(({ role, path, message }) => `  ${role} ${formatPath(path.slice(1))}: ${message}`);
    report([`${name} on ${resource.kind}/${resource.title}: ${summary}`, ...steps].map(printable).join("\n"));
  }
}

function* linesOf(asker: Asker, matrix: AccessMatrix, format: QueryFormat): Generator<string> {
  const accessAt = matrix.row(asker);
  const writers = new Map<object, (position: number) => string>();
  for (let position = 0; position < matrix.destinations.length; position++) {
    const access = accessAt(position);
    if (!isSelected(access)) continue;
    let write = writers.get(access);
    if (!write) {
      const unresolved = asker.alone ? templatedPrincipals(asker.alone, matrix.destinations[position]!) : [];
      write = format.writer(asker.name, access, unresolved);
      writers.set(access, write);
    }
    yield write(position);
  }
}

export async function runQuery(resourcesPath: string, rolesPath: string, options: QueryOptions): Promise<void> {
  checkOneStdin([resourcesPath, rolesPath, options.users]);
  const places = await readPlaces(resourcesPath);
  const roles = (await readRoleFile(rolesPath)).map(({ value }) => parseRole(value));
  const matrix = new AccessMatrix(places, options.dialect);
  const askers = options.users ? await readUsers(options.users, roles) : rolesAlone(roles, matrix);
  const byUser = Boolean(options.users);
  const format = options.json
    ? jsonFormat(places, byUser, options.principals ?? false)
    : tableFormat(
        places,
        byUser,
        askers.map(({ name }) => name),
      );

  let found = false;
  function* lines(): Generator<string> {
    for (const asker of askers) {
      try {
        if (options.debug) reportReasons(asker, places, matrix);
        for (const line of linesOf(asker, matrix, format)) {
          if (!found && format.header) yield format.header;
          found = true;
          yield line;
        }
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        throw new CommandError(`cannot decide for ${quote(asker.name)}: ${error.message}`, EXIT.undecided);
      }
    }
  }
  await printAll(lines());
  if (!found) report(`No ${byUser ? "user" : "role"} reaches any of the resources.`);
}
