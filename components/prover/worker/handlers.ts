import { readRoleText, type RoleText } from "@/components/prover/role-text";
import { compare } from "@/lib/prover/compare";
import { ASPECTS, type CompareOptions, type Comparison, type Side } from "@/lib/prover/types";
import { parseRole, type Role } from "@/lib/resources/role";
import type { Tools } from "./tools";
import { WORKBENCH_HANDLERS } from "./workbench";

export type { Tools };

export type CompareInput = Record<Side, RoleText[]> & Omit<CompareOptions, "onProgress">;

function parseRoles(roles: RoleText[]): Role[] {
  return roles.map((role) => parseRole(readRoleText(role).value));
}

/** What pages can ask of the worker. Inputs and results are copied between threads, so they are plain data. */
export const HANDLERS = {
  ...WORKBENCH_HANDLERS,

  compare({ first, second, ...options }: CompareInput, { solver, report }: Tools): Comparison {
    return compare(solver, parseRoles(first), parseRoles(second), {
      ...options,
      onProgress: (aspect) => report({ done: ASPECTS.indexOf(aspect), total: ASPECTS.length }),
    });
  },
};
