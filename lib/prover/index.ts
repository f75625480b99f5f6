// The public library, `gatehouse/rbac`.

import { parseRole } from "@/lib/resources/role";
import { compare } from "./compare";
import { loadSolver } from "./node-solver";
import type { CompareOptions, Comparison } from "./types";

export { LimitError } from "@/lib/language/errors";
export { checkAccess, type AccessOptions, type AccessRequest } from "@/lib/rbac/access";
export type { Decision, Dialect, Principals, Reason, Subject } from "@/lib/rbac/types";
export { InvalidResourceError, type Diagnostic } from "@/lib/resources/diagnostic";
export type {
  Aspect,
  AspectName,
  CompareOptions,
  Comparison,
  FieldDifference,
  Obstacle,
  Relation,
  Witness,
} from "./types";

/**
 * Proves how the access of someone who holds `firstRoles` relates to that of someone who holds `secondRoles`, for all
 * users and resources. Rejects with `InvalidResourceError` for a role that Teleport would refuse to store.
 */
export async function compareRoles(
  firstRoles: object | readonly object[],
  secondRoles: object | readonly object[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const [first, second] = [[firstRoles].flat().map(parseRole), [secondRoles].flat().map(parseRole)];
  return compare(await loadSolver(), first, second, options);
}
