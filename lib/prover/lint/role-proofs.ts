import { withinLimits } from "@/lib/language/errors";
import { Contest, obstacleOf, type Finding } from "@/lib/prover/contest";
import type { Solver } from "@/lib/prover/logic/solver";
import { roleGranting } from "@/lib/prover/policy-claims";
import type { Session } from "@/lib/prover/problem";
import { ALL_GRANTS, SCENARIOS, speaksOf, type Scenario } from "@/lib/prover/scenarios";
import { startSession } from "@/lib/prover/session";
import type { Obstacle } from "@/lib/prover/types";
import { isAllowed, type AccessRequest } from "@/lib/rbac/access";
import type { Role } from "@/lib/resources/role";

const EMPTY_ROLE = roleGranting("empty", {});

/** What a role grants beyond what an empty role does. */
export interface Grants {
  /** One request for each scenario in which there is one. */
  examples: Map<Scenario, AccessRequest>;
  /** No scenario was left undecided, so one without an example is proved empty. */
  complete: boolean;
}

/** Proofs about many roles. Every example found is kept, and tried on later roles before Z3 is asked. */
export class RoleProofs {
  /** For each role, the first proof about it that could not be finished. */
  readonly obstacles = new Map<Role, Obstacle>();
  private readonly grants = new Map<Role, Grants>();
  private readonly allowedBy = new Map<Role, AccessRequest[]>();
  private readonly deniedBy = new Map<Role, AccessRequest[]>();
  private readonly containments = new Map<Role, Map<Role, boolean>>();

  constructor(
    private readonly solver: Solver,
    private readonly timeoutMs: number,
  ) {}

  session(): Session {
    return startSession(this.solver, { timeoutMs: this.timeoutMs });
  }

  /** A request that `role` allows and `other` does not. A doubt is put down to `subject`. */
  beyond(role: Role, other: Role, scenarios: readonly Scenario[], subject = role): Finding {
    const finding = new Contest({ first: [role], second: [other] }, this.session()).onlyAllowedBy("first", scenarios);
    const obstacle = obstacleOf(finding);
    if (obstacle && !this.obstacles.has(subject)) this.obstacles.set(subject, obstacle);
    return finding;
  }

  grantsIn(role: Role, scenarios: readonly Scenario[], subject = role): Finding {
    return this.beyond(role, EMPTY_ROLE, scenarios, subject);
  }

  grantsOf(role: Role): Grants {
    if (!this.grants.has(role)) {
      const grants: Grants = { examples: new Map(), complete: true };
      for (const scenario of ALL_GRANTS.filter((each) => speaksOf(role, "allow", each))) {
        const finding = this.grantsIn(role, [scenario]);
        if (finding.status === "found") grants.examples.set(scenario, finding.example);
        grants.complete &&= finding.status !== "undecided";
      }
      this.grants.set(role, grants);
      this.allowedBy.set(role, [...grants.examples.values()]);
    }
    return this.grants.get(role)!;
  }

  /** Whether `outer` allows every request that `inner` is known to. */
  mayContain(outer: Role, inner: Role): boolean {
    this.grantsOf(inner);
    return this.allowedBy.get(inner)!.every((request) => answers(outer, request, true));
  }

  /** Whether it is proved that `outer` allows all that `inner` does. */
  contains(outer: Role, inner: Role): boolean {
    if (!this.mayContain(outer, inner)) return false;
    const known = this.containments.get(inner) ?? new Map<Role, boolean>();
    this.containments.set(inner, known);
    if (!known.has(outer)) {
      const finding = this.beyond(inner, outer, ALL_GRANTS);
      if (finding.status === "found") this.allowedBy.get(inner)!.unshift(finding.example);
      known.set(outer, finding.status === "none");
    }
    return known.get(outer)!;
  }

  grantSame(a: Role, b: Role): boolean {
    return this.mayContain(a, b) && this.mayContain(b, a) && this.contains(a, b) && this.contains(b, a);
  }

  /** Whether it is proved that the two take the same away from other roles. */
  denySame(a: Role, b: Role): boolean {
    const orders = [
      [a, b],
      [b, a],
    ] as const;
    const agrees = ([role, other]: readonly [Role, Role]): boolean =>
      (this.deniedBy.get(role) ?? []).every((request) => answers(other, request, false));
    const provedToAgree = ([role, other]: readonly [Role, Role]): boolean => {
      const finding = this.beyond(other, role, SCENARIOS.teleport.denies, role);
      if (finding.status === "found") this.deniedBy.set(role, [finding.example, ...(this.deniedBy.get(role) ?? [])]);
      return finding.status === "none";
    };
    return orders.every(agrees) && orders.every(provedToAgree);
  }
}

/** A role past our limits is reported as undecided by its own proofs, and matches no other. */
function answers(role: Role, request: AccessRequest, expected: boolean): boolean {
  return withinLimits(() => isAllowed([role], request)) === expected;
}
