import type { AccessRequest } from "@/lib/rbac/access";
import type { Role } from "@/lib/resources/role";
import type { Answer } from "./logic/search";
import { Problem, type Session } from "./problem";
import { bearsOn, type Scenario } from "./scenarios";
import type { Obstacle, Side } from "./types";

export type Finding = Answer<AccessRequest>;

/** Of several findings: an example if there is one, else a doubt if there is one, else the proof. */
export function firstExample(findings: Iterable<Finding>): Finding {
  let result: Finding = { status: "none" };
  for (const finding of findings) {
    if (finding.status === "found") return finding;
    if (result.status === "none") result = finding;
  }
  return result;
}

export function obstacleOf(...findings: Finding[]): Obstacle | undefined {
  const doubt = findings.find((finding) => finding.status === "undecided");
  return doubt && { reason: doubt.reason, ...doubt.origin };
}

/** Two sets of roles, set against each other. Each question is answered once. */
export class Contest {
  private readonly problems = new Map<Scenario, { problem: Problem; findings: Partial<Record<Side, Finding>> }>();

  constructor(
    private readonly sides: Record<Side, readonly Role[]>,
    private readonly session: Session,
  ) {}

  /** A request in one of the scenarios that only `side` allows. */
  onlyAllowedBy(side: Side, scenarios: readonly Scenario[]): Finding {
    return firstExample(this.findings(side, scenarios));
  }

  /** A request in one of the scenarios on which the sides disagree, either way. */
  difference(scenarios: readonly Scenario[]): Finding {
    const first = this.onlyAllowedBy("first", scenarios);
    return first.status === "found" ? first : firstExample([first, this.onlyAllowedBy("second", scenarios)]);
  }

  private *findings(side: Side, scenarios: readonly Scenario[]): Generator<Finding> {
    const { first, second } = this.sides;
    const roles = [...first, ...second];
    // Having any role at all opens unlabelled leaf clusters.
    const lopsided = (first.length === 0) !== (second.length === 0);
    for (const scenario of scenarios) {
      if (lopsided || roles.some((role) => bearsOn(role, scenario, this.session.dialect)))
        yield this.find(side, scenario);
    }
  }

  private find(side: Side, scenario: Scenario): Finding {
    if (!this.problems.has(scenario)) {
      const holders = [{ roles: this.sides.first }, { roles: this.sides.second }];
      this.problems.set(scenario, { problem: new Problem(scenario, holders, this.session), findings: {} });
    }
    const { problem, findings } = this.problems.get(scenario)!;
    const wanted = [side === "first", side === "second"];
    return (findings[side] ??= problem.find(wanted, `a request that only the ${side} side allows`));
  }
}
