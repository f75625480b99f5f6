import { spend } from "./budget";
import { reachable, type Automaton } from "./machine";
import type { Range } from "./ranges";

const MOST_STATES = 2_000;

type Edge = Range & { to: number };

/** The edges with each target replaced by its group, and neighbours that then agree joined. */
function regrouped(edges: readonly Edge[], groups: readonly number[]): Edge[] {
  const joined: Edge[] = [];
  for (const { lo, hi, to } of edges) {
    const last = joined.at(-1);
    if (last?.hi === lo - 1 && last.to === groups[to]) last.hi = hi;
    else joined.push({ lo, hi, to: groups[to]! });
  }
  return joined;
}

/** Every state's edges, without those into states that can never accept. Undefined for a large automaton. */
function liveEdges(automaton: Automaton): Edge[][] | undefined {
  const edges: (readonly Edge[])[] = [];
  const predecessors: number[][] = [[]];
  // States are numbered as they are found, so walking them in order reaches all.
  for (let state = 0; state < predecessors.length; state += 1) {
    if (predecessors.length > MOST_STATES) return undefined;
    edges.push(automaton.edges(state));
    for (const { to } of edges[state]!) (predecessors[to] ??= []).push(state);
  }
  const accepting = [...edges.keys()].filter((state) => automaton.accepts(state));
  const live = reachable(accepting, (state) => predecessors[state] ?? []);
  return edges.map((own) => own.filter(({ to }) => live.has(to)));
}

/** Merges states that accept the same strings (Moore's algorithm). A large automaton is returned as it is. */
export function minimized(automaton: Automaton): Automaton {
  const edges = liveEdges(automaton);
  if (!edges) return automaton;

  let groups = edges.map(() => 0);
  for (let count = 0; ;) {
    spend(edges.length >> 2);
    const numbers = new Map<string, number>();
    groups = edges.map((own, state) => {
      const key = `${automaton.accepts(state)} ${regrouped(own, groups).map(({ lo, hi, to }) => `${lo}-${hi}>${to}`)}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key)!;
    });

    if (numbers.size === count) break;
    count = numbers.size;
  }

  const members = [...new Set(groups)].map((group) => groups.indexOf(group));
  const table = members.map((state) => regrouped(edges[state]!, groups));
  const accepting = members.map((state) => automaton.accepts(state));
  return { accepts: (group) => accepting[group]!, edges: (group) => table[group]! };
}
