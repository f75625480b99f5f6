import type { Role } from "@/lib/resources/role";
import type { Finding } from "./finding";
import { brokenClauses } from "./traps/broken-clauses";
import type { TrapContext } from "./traps/context";
import { deniedPrincipals } from "./traps/denied-principals";
import { selfEscalation } from "./traps/escalation";
import { literalRegexes } from "./traps/literal-regex";
import { looseAlternations } from "./traps/loose-alternation";
import { traitsAsPatterns } from "./traps/trait-patterns";
import { deniesOfSeveralKeys, deniesThatFailOpen } from "./traps/weak-denies";
import { v3Defaults, wildcardsBesideKeys } from "./traps/wide-selectors";

const TRAPS: ((role: Role, context: TrapContext) => Finding[])[] = [
  brokenClauses,
  literalRegexes,
  looseAlternations,
  wildcardsBesideKeys,
  v3Defaults,
  deniesOfSeveralKeys,
  deniesThatFailOpen,
  deniedPrincipals,
  traitsAsPatterns,
  selfEscalation,
];

/** Where a role does something other than it seems to say. */
export function findTraps(role: Role, context: TrapContext): Finding[] {
  return TRAPS.flatMap((trap) => trap(role, context));
}
