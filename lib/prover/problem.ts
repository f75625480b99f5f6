import { LimitError, withinLimits } from "@/lib/language/errors";
import type { AccessRequest } from "@/lib/rbac/access";
import type { Dialect } from "@/lib/rbac/types";

import { within } from "./automata/budget";
import { World, type Instance } from "./encoding/world";
import { all, not, type Formula, type Origin } from "./logic/formula";
import type { Solution } from "./logic/realize";
import { search, type Answer, type Tools } from "./logic/search";
import { holderAllows, unknownRequest, type Holder, type UnknownRequest } from "./request";
import { describeScenario, type Scenario } from "./scenarios";

export interface Session extends Tools {
  dialect: Dialect;
  /** Set once a proof rests on trait values being plain text. */
  assumesPlainTraits?: boolean;
}

interface Encoding {
  world: World;
  request: UnknownRequest;
  allowed: Formula[];
  given: Formula;
  preference: Formula;
}

/** Takes away every label and trait value that the example can do without. */
function shrink({ labels, user: { traits } }: Instance, stillHolds: () => boolean): void {
  for (const [key, value] of [...labels]) {
    labels.delete(key);
    if (!stillHolds()) labels.set(key, value);
  }
  for (const values of Object.values(traits)) {
    for (let index = values.length - 1; index >= 0; index -= 1) {
      const removed = values.splice(index, 1);
      if (!stillHolds()) values.splice(index, 0, ...removed);
    }
  }
  for (const [name, values] of Object.entries(traits)) if (values.length === 0) delete traits[name];
}

/** Several holders of roles facing the same unknown request. It is encoded once and can be asked many questions. */
export class Problem {
  private encoding?: Encoding;
  private readonly lemmas: Formula[] = [];
  private costliestClause = (): Origin | undefined => undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly holders: readonly Holder[],
    private readonly session: Session,
  ) {}

  /** A request that each holder is allowed or refused as `wanted` says, confirmed by the evaluator; or a proof of none. */
  find(wanted: readonly boolean[], title = "a request"): Answer<AccessRequest> {
    const answer = withinLimits(() => within(this.session.budget, () => this.search(wanted, title)));
    return answer instanceof LimitError
      ? { status: "undecided", reason: answer.message, origin: this.costliestClause() }
      : answer;
  }

  /** Whether the evaluator answers `request` as wanted. */
  private confirms(wanted: readonly boolean[], request: AccessRequest): boolean {
    return this.holders.every((holder, index) => holderAllows(holder, request, this.session.dialect) === wanted[index]);
  }

  private encode(): Encoding {
    const { world, encoded, axioms } = World.encode((world) => {
      this.costliestClause = () => world.statements.origin;
      const request = unknownRequest(world, this.scenario, this.session.dialect);
      return {
        request,
        allowed: this.holders.map(request.allowedBy),
      };
    });
    this.costliestClause = () => world.statements.costliestOrigin;
    this.session.assumesPlainTraits ||= world.assumesPlainTraits;
    return { world, ...encoded, given: all([axioms, encoded.request.constraints]), preference: world.preference() };
  }

  private search(wanted: readonly boolean[], title: string): Answer<AccessRequest> {
    const { world, request, allowed, given, preference } = (this.encoding ??= this.encode());
    const question = {
      title: `${describeScenario(this.scenario)}: is there ${title}?`,
      formula: all([...allowed.map((formula, index) => (wanted[index] ? formula : not(formula))), given]),
      preference,
      confirm: (solution: Solution): AccessRequest | undefined => {
        const instance = world.instance(solution);
        const holds = (): boolean => this.confirms(wanted, request.concrete(instance));
        if (!holds()) return undefined;
        shrink(instance, holds);
        return request.concrete(instance);
      },
    };
    return search(question, this.lemmas, this.session);
  }
}
