import type { RoleText } from "@/components/prover/role-text";
import type { Sides } from "@/components/prover/witness-card";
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

/** Each side is called by its roles' names, unless those are too long or do not tell the two apart. */
export function titledSides(first: RoleText[], second: RoleText[]): Sides {
  const [a = "", b = ""] = [first, second].map((roles) => roles.map(({ name }) => name).join(" + "));
  const usable = a !== b && Math.max(a.length, b.length) <= LONGEST_TITLE;
  return {
    first: { title: usable ? a : "the first side", roles: first },
    second: { title: usable ? b : "the second side", roles: second },
  };
}
