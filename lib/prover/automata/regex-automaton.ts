import type { RE2JS } from "re2js";
import { lazyMachine, sortedUnique, type Automaton } from "./machine";
import { Program, type Neighbour } from "./program";
import { splitRanges, type Range } from "./ranges";

/** A search has either found its match, after which any text may follow, or has threads under way. */
type Search = "found" | { pcs: number[]; before: Neighbour };

/** The strings in which `regex` finds a match. */
export function regexAutomaton(regex: RE2JS): Automaton {
  const program = new Program(regex);
  const restart = program.floats ? [program.start] : [];

  function edgesOver(search: Search, neighbour: Neighbour, ranges: readonly Range[]): (Range & { to: Search })[] {
    const threads = search === "found" ? [] : program.threads(search.pcs, search.before, neighbour);
    if (search === "found" || threads.some(({ matches }) => matches)) {
      return ranges.map((range) => ({ ...range, to: "found" }));
    }
    const restarts = restart.flatMap((to) => ranges.map((range) => ({ ...range, to })));
    const reads = threads.flatMap(({ pc }) => program.reads(pc, neighbour));
    return splitRanges([...reads, ...restarts]).map(({ lo, hi, members }) => ({
      lo,
      hi,
      to: { pcs: sortedUnique(members.map(({ to }) => to)), before: neighbour },
    }));
  }

  return lazyMachine<Search, Range>({
    start: { pcs: [program.start], before: "edge" },
    key: (search) => (search === "found" ? search : `${search.before[0]}${search.pcs.join()}`),
    accepts: (search) =>
      search === "found" || program.threads(search.pcs, search.before, "edge").some(({ matches }) => matches),
    edges: (search) =>
      [...program.neighbours]
        .flatMap(([neighbour, ranges]) => edgesOver(search, neighbour, ranges))
        .sort((a, b) => a.lo - b.lo),
  });
}
