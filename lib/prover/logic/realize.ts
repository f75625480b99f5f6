import { assign } from "./assign";
import { isVariable, type Atom, type Collection, type Literal, type Variable } from "./formula";
import { narrow } from "./narrow";
import { buildNetwork, type Slot } from "./network";

/** Real strings that make a set of literals true. What is missing from it does not matter. */
export interface Solution {
  literals: readonly Literal[];
  values: Map<Variable, string>;
  members: Map<Collection, string[]>;
}

export type Realization =
  | { status: "found"; solution: Solution }
  /** `impossible` is a proof that these literals exclude each other. */
  | { status: "impossible"; literals: readonly Literal[] }
  | { status: "unknown"; literals: readonly Literal[] };

const RETRIES = 60;

function unknownsOf(atom: Atom): (Variable | Collection)[] {
  if (atom.op === "in") return [atom.variable];
  if (atom.op === "same") return [atom.left, atom.right];
  if (atom.op !== "yields") return [];
  return isVariable(atom.target) ? [atom.source, atom.target] : [atom.source];
}

/** Groups of literals that share no unknown, and so can be solved apart. */
function independentGroups(literals: readonly Literal[]): Literal[][] {
  const groups = new Map<Variable | Collection, Literal[]>();
  for (const literal of literals) {
    const touched = new Set(
      unknownsOf(literal.atom).flatMap((unknown) => (groups.has(unknown) ? [groups.get(unknown)!] : [])),
    );
    const [group = [], ...others] = touched;
    const added = [...others.flat(), literal];
    group.push(...added);
    for (const unknown of added.flatMap(({ atom }) => unknownsOf(atom))) groups.set(unknown, group);
  }
  return [...new Set(groups.values())];
}

function solve(literals: readonly Literal[], thorough: boolean): ReturnType<typeof assign> {
  const network = buildNetwork(literals);
  const greedy = assign(network, 0);
  if (greedy !== "unknown" || !thorough) return greedy;
  return narrow(network) ? assign(network, RETRIES) : "impossible";
}

/** Drops every literal that the contradiction does not need, so that ruling it out rules out more. */
function core(literals: readonly Literal[]): readonly Literal[] {
  let needed = literals;
  for (const literal of literals) {
    const rest = needed.filter((other) => other !== literal);
    if (solve(rest, true) === "impossible") needed = rest;
  }
  return needed;
}

function record(solution: Solution, slot: Slot, value: string): void {
  for (const variable of slot.variables) solution.values.set(variable, value);
  if (slot.memberOf) solution.members.set(slot.memberOf, [...(solution.members.get(slot.memberOf) ?? []), value]);
}

/** Looks for real strings behind a set of literals. Unless `thorough`, it tries only the first choice for each. */
export function realize(literals: readonly Literal[], thorough: boolean): Realization {
  const solution: Solution = { literals, values: new Map(), members: new Map() };
  let stuck: Realization | undefined;
  for (const group of independentGroups(literals)) {
    const result = solve(group, thorough);
    if (result === "impossible") return { status: result, literals: thorough ? core(group) : group };
    if (result === "unknown") stuck ??= { status: result, literals: group };
    else for (const [slot, value] of result) record(solution, slot, value);
  }
  return stuck ?? { status: "found", solution };
}
