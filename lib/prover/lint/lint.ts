import { LimitError } from "@/lib/language/errors";
import type { Solver } from "@/lib/prover/logic/solver";
import { describeObstacle } from "@/lib/prover/summary";
import { silencedRules, type Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { findTraps } from "@/lib/rbac/lint/traps";
import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import type { User } from "@/lib/resources/user";
import { cancelledAllows, grantsNothing } from "./idle-clauses";
import { Overlaps } from "./overlaps";
import { redundantPatterns } from "./redundant-patterns";
import { RoleProofs } from "./role-proofs";
import { sampleValue } from "./sample-value";

export interface LintOptions {
  /** Imported users, whose traits are checked against the templates of their roles. */
  users?: readonly User[];
  /** Look at this role alone, among the others. */
  only?: string;
  /** For each proof. */
  timeoutMs?: number;
  onProgress?(done: number, total: number): void;
}

const PROOF_TIMEOUT_MS = 2_000;

function ownFindings(role: Role, proofs: RoleProofs, users: readonly User[]): Finding[] {
  try {
    const traps = findTraps(role, { users, sampleValue });
    const cancelled = cancelledAllows(role, proofs);
    return [...traps, ...cancelled, ...grantsNothing(role, proofs), ...redundantPatterns(role, proofs)];
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    proofs.obstacles.set(role, { reason: error.message });
    return [];
  }
}

/** Any role of a group can silence it for itself. What is said of one role, only that role can silence. */
function isSilenced({ rule, roles }: Finding, byName: ReadonlyMap<string, Role>): boolean {
  const minding = roles.filter((name) => !byName.has(name) || !silencedRules(byName.get(name)!).includes(rule));
  return rule === "duplicate" || rule === "same-grants"
    ? minding.length < 2
    : roles.length > 0 && minding[0] !== roles[0];
}

/** All findings, in the order of the roles. */
export function lintRoles(solver: Solver, roles: readonly Role[], options: LintOptions = {}): Finding[] {
  const { users = [], only, timeoutMs = PROOF_TIMEOUT_MS, onProgress } = options;
  const proofs = new RoleProofs(solver, timeoutMs);
  const overlaps = new Overlaps(roles, proofs);
  const subjects = roles.filter(({ metadata }) => only === undefined || metadata.name === only);

  const findings = subjects.flatMap((role, index) => {
    onProgress?.(index, subjects.length);
    return [...ownFindings(role, proofs, users), ...overlaps.findingsAt(role)];
  });
  const undecided = subjects.flatMap((role) => {
    const obstacle = proofs.obstacles.get(role);
    const { name } = role.metadata;
    return obstacle
      ? finding("undecided", {
          roles: [name],
          message: `Findings about ${quote(name)} may be missing: ${describeObstacle(obstacle)}.`,
        })
      : [];
  });
  const byName = new Map(roles.map((role) => [role.metadata.name, role]));
  return [...findings, ...undecided].filter((each) => !isSilenced(each, byName));
}
