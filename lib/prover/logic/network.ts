import type { Chain } from "@/lib/prover/automata/chain";
import { complement, type Language } from "@/lib/prover/automata/language";
import { isVariable, type Collection, type Literal, type Variable } from "./formula";

/** One string to be found. */
export interface Slot {
  /** The variables that share this value. */
  variables: Variable[];
  /** Set when the string is a member that some literal says a collection has. */
  memberOf?: Collection;
  hints: string[];
  /** The value must be in each of these. */
  domain: Language[];
}

/** The chain makes `to`, or a string in it, of `from`; or, when `holds` is false, it does not. */
export interface Link {
  from: Slot;
  chain: Chain;
  to: Slot | Language;
  holds: boolean;
}

/** A set of literals as constraints on strings. */
export interface Network {
  slots: Slot[];
  links: Link[];
}

export const isSlot = (end: Slot | Language): end is Slot => "domain" in end;

function newSlot({ hints, domain }: Variable | Collection): Slot {
  return { variables: [], hints: [...hints], domain: domain ? [domain] : [] };
}

/**
 * "Some member of a set does X" becomes a slot of its own, and "no member does X" a link from each such slot. A set
 * needs no other members: more of them could only break the second kind of literal.
 */
export function buildNetwork(literals: readonly Literal[]): Network {
  const slots = new Map<Variable, Slot>();
  const slotOf = (variable: Variable): Slot => {
    if (!slots.has(variable)) slots.set(variable, { ...newSlot(variable), variables: [variable] });
    return slots.get(variable)!;
  };

  for (const { atom, holds } of literals) {
    if (atom.op !== "same" || !holds) continue;
    const [kept, merged] = [slotOf(atom.left), slotOf(atom.right)];
    if (kept === merged) continue;
    kept.variables.push(...merged.variables);
    kept.domain.push(...merged.domain);
    kept.hints =
      merged.hints.length < kept.hints.length ? [...merged.hints, ...kept.hints] : [...kept.hints, ...merged.hints];
    for (const variable of merged.variables) slots.set(variable, kept);
  }

  const members: Slot[] = [];
  const links: Link[] = [];
  const positivesFirst = [...literals.filter(({ holds }) => holds), ...literals.filter(({ holds }) => !holds)];
  for (const { atom, holds } of positivesFirst) {
    if (atom.op === "in") slotOf(atom.variable).domain.push(holds ? atom.language : complement(atom.language));
    if (atom.op === "same" && !holds) links.push({ from: slotOf(atom.left), chain: [], to: slotOf(atom.right), holds });
    if (atom.op !== "yields") continue;

    const { source, chain, target } = atom;
    const to = isVariable(target) ? slotOf(target) : target;
    if (source.sort === "set" && holds) members.push({ ...newSlot(source), memberOf: source });
    const sources =
      source.sort === "string"
        ? [slotOf(source)]
        : holds
          ? members.slice(-1)
          : members.filter(({ memberOf }) => memberOf === source);
    links.push(...sources.map((from) => ({ from, chain, to, holds })));
  }
  return { slots: [...new Set(slots.values()), ...members], links };
}
