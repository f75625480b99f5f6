import type { RoleText } from "@/components/prover/role-text";
import type { Sides } from "@/components/prover/witness-card";
import type { CompareInput } from "@/components/prover/worker/handlers";
import type { Side } from "@/lib/prover/types";
import type { Dialect } from "@/lib/rbac/types";
import { isError, quote, type Diagnostic } from "@/lib/resources/diagnostic";
import { readResources } from "@/lib/resources/read";
import type { Choice } from "./address";

export type StoredRole = RoleText & { description?: string };

export interface ChosenRoles {
  /** None while there is any error: a proof about the rest of a side would mislead. */
  roles: RoleText[];
  diagnostics: Diagnostic[];
}

function readPasted(yaml: string): ChosenRoles {
  const { resources, diagnostics } = readResources(yaml, { kinds: ["role"] });
  if (resources.length === 0 && !diagnostics.some(isError) && yaml.trim() !== "") {
    diagnostics.push({ severity: "error", code: "no-role", message: "this text holds no role" });
  }
  return { roles: resources.map(({ name, text }) => ({ name, text })), diagnostics };
}

function lookUp(names: string[], stored: StoredRole[]): ChosenRoles {
  const found = names.map((name) => stored.find((role) => role.name === name));
  const missing = names.filter((_, index) => !found[index]);
  return {
    roles: found.filter((role) => role !== undefined),
    diagnostics: missing.map((name) => ({
      severity: "error",
      code: "unknown-role",
      message: `there is no role called ${quote(name)} that you may read`,
    })),
  };
}

export function chosenRoles({ names = [], yaml }: Choice, stored: StoredRole[]): ChosenRoles {
  const { roles, diagnostics } = yaml === undefined ? lookUp(names, stored) : readPasted(yaml);
  return { roles: diagnostics.some(isError) ? [] : roles, diagnostics };
}

const LONGEST_TITLE = 48;
const UNNAMED = { first: "the first side", second: "the second side" };

/** Each side is called by its roles' names, unless those are too long or do not tell the two apart. */
function roleNames(sides: Record<Side, RoleText[]>): Record<Side, string> | undefined {
  const [first = "", second = ""] = [sides.first, sides.second].map((roles) =>
    roles.map(({ name }) => name).join(" + "),
  );
  return first !== second && Math.max(first.length, second.length) <= LONGEST_TITLE ? { first, second } : undefined;
}

export function titledSides(sides: Record<Side, RoleText[]>): Sides {
  const { first, second } = roleNames(sides) ?? UNNAMED;
  return { first: { title: first, roles: sides.first }, second: { title: second, roles: sides.second } };
}

/** What to ask the prover, once both sides have roles. */
export function compareInput(first: ChosenRoles, second: ChosenRoles, dialect: Dialect): CompareInput | undefined {
  if (first.roles.length === 0 || second.roles.length === 0) return undefined;
  const sides = { first: first.roles, second: second.roles };
  const named = roleNames(sides);
  return { ...sides, dialect, names: named ? { first: quote(named.first), second: quote(named.second) } : UNNAMED };
}
