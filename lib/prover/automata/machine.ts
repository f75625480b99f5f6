import { spend } from "./budget";
import { ALL, codePoints, splitRanges, type Range } from "./ranges";

/** A state machine that is built only as far as it is walked. State 0 is the start. */
export interface Machine<Label> {
  accepts(state: number): boolean;
  edges(state: number): readonly (Label & { to: number })[];
  /** How many states are built so far, where that can grow. */
  size?(): number;
}

/** Deterministic: a state's edges are sorted and disjoint, and a code point with no edge is rejected. */
export type Automaton = Machine<Range>;

export interface Blueprint<State, Label> {
  start: State;
  /** Equal for states that are the same. */
  key(state: State): string | number;
  accepts(state: State): boolean;
  edges(state: State): (Label & { to: State })[];
}

export function lazyMachine<State, Label>(blueprint: Blueprint<State, Label>): Machine<Label> {
  const states = [blueprint.start];
  const numbers = new Map([[blueprint.key(blueprint.start), 0]]);
  const edges: (Label & { to: number })[][] = [];
  const accepting: boolean[] = [];

  const numberOf = (state: State): number => {
    const key = blueprint.key(state);
    const known = numbers.get(key);
    if (known !== undefined) return known;
    spend(3 + (String(key).length >> 4));
    numbers.set(key, states.length);
    return states.push(state) - 1;
  };
  const build = (state: number): (Label & { to: number })[] => {
    const built = blueprint.edges(states[state]!);
    spend(built.length);
    return built.map((edge) => ({ ...edge, to: numberOf(edge.to) }));
  };
  return {
    accepts: (state) => (accepting[state] ??= blueprint.accepts(states[state]!)),
    edges: (state) => (edges[state] ??= build(state)),
    size: () => states.length,
  };
}

/** Everything reachable from `starts`, in the order found. */
export function reachable<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}

export function sortedUnique(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

export const DEAD = -1;

/** Runs several automata side by side. One that has no edge for a code point stays `DEAD` from there on. */
export function jointEdges(automata: readonly Automaton[], states: readonly number[]): (Range & { to: number[] })[] {
  const tagged = states.flatMap((state, index) =>
    state === DEAD ? [] : automata[index]!.edges(state).map(({ lo, hi, to }) => ({ lo, hi, to, index })),
  );
  spend(tagged.length >> 3);
  return splitRanges([...ALL.map((range) => ({ ...range, to: DEAD, index: DEAD })), ...tagged]).map((piece) => {
    const to = states.map(() => DEAD);
    for (const member of piece.members) if (member.index !== DEAD) to[member.index] = member.to;
    return { lo: piece.lo, hi: piece.hi, to };
  });
}

export function verdicts(automata: readonly Automaton[], states: readonly number[]): boolean[] {
  return states.map((state, index) => state !== DEAD && automata[index]!.accepts(state));
}

/** The product automaton. `viable` says whether, given which parts are still alive, it could yet accept. */
export function product(
  automata: readonly Automaton[],
  accepts: (verdicts: boolean[]) => boolean,
  viable: (alive: boolean[]) => boolean,
): Automaton {
  return lazyMachine<number[], Range>({
    start: automata.map(() => 0),
    key: (states) => states.join(),
    accepts: (states) => accepts(verdicts(automata, states)),
    edges: (states) => jointEdges(automata, states).filter(({ to }) => viable(to.map((state) => state !== DEAD))),
  });
}

export function runs(automaton: Automaton, word: string): boolean {
  let state: number | undefined = 0;
  for (const point of codePoints(word)) {
    state = automaton.edges(state).find(({ lo, hi }) => lo <= point && point <= hi)?.to;
    if (state === undefined) return false;
  }
  return automaton.accepts(state);
}

export function wordsAutomaton(words: readonly string[]): Automaton {
  const spelled = words.map(codePoints);
  return lazyMachine<{ depth: number; alive: number[] }, Range>({
    start: { depth: 0, alive: spelled.map((_, index) => index) },
    key: ({ depth, alive }) => `${depth},${alive[0]}`,
    accepts: ({ depth, alive }) => alive.some((index) => spelled[index]!.length === depth),
    edges: ({ depth, alive }) => {
      const steps = alive.flatMap((index) => {
        const point = spelled[index]![depth];
        return point === undefined
          ? []
          : ALL.some(({ lo, hi }) => lo <= point && point <= hi)
            ? [{ lo: point, hi: point, index }]
            : [];
      });
      return splitRanges(steps).map(({ lo, hi, members }) => ({
        lo,
        hi,
        to: { depth: depth + 1, alive: members.map(({ index }) => index) },
      }));
    },
  });
}
