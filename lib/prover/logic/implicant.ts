import { childrenOf, isAtom, type Atom, type Formula, type Literal } from "./formula";

// An implicant is a set of literals that makes a formula true whatever its other atoms are. Working from one, not from
// a whole model, leaves out every label and trait that does not matter.

const toLiterals = (assignment: ReadonlyMap<Atom, boolean>): Literal[] =>
  [...assignment].map(([atom, holds]) => ({ atom, holds }));

/** The part of a model that makes `formula` true. */
export function implicantOf(formula: Formula, model: ReadonlyMap<Atom, boolean>): Literal[] {
  const values = new Map<Formula, boolean>(model);
  const valueOf = (node: Formula): boolean => {
    if (typeof node === "boolean") return node;
    if (!values.has(node)) {
      const children = childrenOf(node);
      values.set(node, node.op === "or" ? children.some(valueOf) : children.every(valueOf) !== (node.op === "not"));
    }
    return values.get(node)!;
  };

  const needed = new Map<Atom, boolean>();
  const justified = new Set<Formula>();
  const justify = (node: Formula): void => {
    if (typeof node === "boolean" || justified.has(node)) return;
    justified.add(node);
    const value = valueOf(node);
    const children = childrenOf(node);
    if (isAtom(node)) needed.set(node, value);
    else if (node.op === "not" || value === (node.op === "and")) children.forEach(justify);
    else {
      const reasons = children.filter((child) => valueOf(child) === value);
      justify(reasons.find((reason) => justified.has(reason)) ?? reasons[0]!);
    }
  };
  justify(formula);
  return toLiterals(needed);
}

type Goals = { formula: Formula; wanted: boolean; rest: Goals } | undefined;

/** The first few implicants, taking options in the order written. It gives up after `mostSteps`, and proves nothing. */
export function* obviousImplicants(formula: Formula, mostSteps: number): Generator<Literal[]> {
  const branches = [{ goals: { formula, wanted: true, rest: undefined } as Goals, assigned: 0 }];
  const assignment = new Map<Atom, boolean>();
  const trail: Atom[] = [];
  let steps = 0;

  nextBranch: for (let branch; (branch = branches.pop());) {
    for (const atom of trail.splice(branch.assigned)) assignment.delete(atom);
    for (let { goals } = branch; goals;) {
      if ((steps += 1) > mostSteps) return;
      const { formula: node, wanted, rest } = goals;
      goals = rest;
      if (typeof node === "boolean") {
        if (node !== wanted) continue nextBranch;
      } else if (isAtom(node)) {
        if (assignment.get(node) === !wanted) continue nextBranch;
        if (!assignment.has(node)) trail.push(node);
        assignment.set(node, wanted);
      } else if (node.op === "not") {
        goals = { formula: node.operand, wanted: !wanted, rest };
      } else if (wanted === (node.op === "and")) {
        goals = node.operands.reduceRight<Goals>((later, operand) => ({ formula: operand, wanted, rest: later }), rest);
      } else {
        for (const operand of node.operands.toReversed()) {
          branches.push({ goals: { formula: operand, wanted, rest }, assigned: trail.length });
        }
        continue nextBranch;
      }
    }
    yield toLiterals(assignment);
  }
}
