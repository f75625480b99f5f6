import type { RE2JS } from "re2js";
import type { ReplacementPart } from "@/lib/language/regex";
import { lazyMachine, reachable, sortedUnique } from "./machine";
import { Program, type Neighbour, type Thread } from "./program";
import { single, splitRanges, type Range } from "./ranges";
import { moves, SKIP, type Move, type Transducer } from "./transducer";

// `regexp.replace` as a transducer. It guesses the one path that the regex engine takes, and checks the guess by
// carrying along every path that the engine would have preferred: none of those may ever match.

interface State {
  /**
   * `search`: looking for a match. `search-again`: the same, straight after one, where an empty match does not count.
   * `pass`: must let one character through. A number is the program counter inside a match.
   */
  mode: "search" | "search-again" | "pass" | number;
  /** Program counters of the preferred paths. */
  rivals: number[];
  before: Neighbour;
  /** The guess about the next character, made once for each position. */
  after?: Neighbour;
  /** The next part of the replacement to write, and whether it is a group that is open now. */
  part: number;
  copying: boolean;
  /** Literal text still to be written. */
  pending: string;
  replaced: boolean;
}

type Edge = Move & { to: State };

/** Whether each group of the replacement is read once and in the order written, so that it can be copied as it passes. */
function isStreamable(program: Program, groups: readonly number[]): boolean {
  if (new Set(groups).size < groups.length || (groups.includes(0) && groups.length > 1)) return false;
  const groupAt = (pc: number): number => (program.captureSlot(pc) ?? -2) >> 1;
  return groups.every((group, rank) => {
    const openings = [...program.instructions.keys()].filter((pc) => program.captureSlot(pc) === 2 * group);
    const later = reachable(
      openings.flatMap((pc) => program.successors(pc)),
      (pc) => program.successors(pc),
    );
    return ![...later].some((pc) => openings.includes(pc) || groups.slice(0, rank).includes(groupAt(pc)));
  });
}

class Replacer {
  constructor(
    private readonly program: Program,
    private readonly parts: readonly ReplacementPart[],
  ) {}

  edges(state: State): Edge[] {
    const [first] = state.pending;
    if (first)
      return moves("write", [single(first.codePointAt(0)!)], { ...state, pending: state.pending.slice(first.length) });
    if (!state.after) {
      return [...this.program.neighbours.keys(), "edge" as const].map((after) => ({
        ...SKIP,
        to: { ...state, after },
      }));
    }
    if (this.rivalMatches(state)) return [];
    if (state.mode === "pass") return this.consume(state, undefined);

    const searching = typeof state.mode !== "number";
    const threads = this.program.threads(
      [searching ? this.program.start : (state.mode as number)],
      state.before,
      state.after,
    );
    const firstMatch = threads.findIndex(({ matches }) => matches);
    const viable = firstMatch < 0 ? threads : threads.slice(0, firstMatch + 1);
    const withRivals = (count: number): State => ({
      ...state,
      rivals: sortedUnique([...state.rivals, ...threads.slice(0, count).map(({ pc }) => pc)]),
    });
    const chosen = viable.flatMap((thread, index) => this.take(withRivals(index), thread, searching));
    const noMatchHere: Edge = { ...SKIP, to: { ...withRivals(threads.length), mode: "pass" } };
    return searching && firstMatch < 0 ? [...chosen, noMatchHere] : chosen;
  }

  accepts(state: State): boolean {
    return (
      state.mode === "pass" && state.after === "edge" && state.replaced && !state.pending && !this.rivalMatches(state)
    );
  }

  private rivalMatches({ rivals, before, after }: State): boolean {
    return this.program.threads(rivals, before, after!).some(({ matches }) => matches);
  }

  /** Follows one thread to where it stops. */
  private take(state: State, thread: Thread, starting: boolean): Edge[] {
    if (thread.matches && state.mode === "search-again") return [{ ...SKIP, to: { ...state, mode: "pass" } }];
    const slots = [...(starting ? [0] : []), ...thread.slots, ...(thread.matches ? [1] : [])];
    const crossed = slots.reduce((current, slot) => this.cross(current, slot), state);
    if (thread.matches) {
      const pending = crossed.pending + this.literals(crossed.part, this.parts.length);
      return [
        { ...SKIP, to: { ...crossed, pending, part: 0, replaced: true, mode: starting ? "pass" : "search-again" } },
      ];
    }
    // Literal text has to be written before the character is copied, so come back to this thread afterwards.
    return crossed.pending ? [{ ...SKIP, to: { ...crossed, mode: thread.pc } }] : this.consume(crossed, thread.pc);
  }

  private cross(state: State, slot: number): State {
    const index = this.parts.indexOf(slot >> 1);
    if (index < 0) return state;
    if (slot % 2 === 1) return { ...state, part: index + 1, copying: false };
    return { ...state, part: index, copying: true, pending: state.pending + this.literals(state.part, index) };
  }

  private literals(from: number, to: number): string {
    return this.parts
      .slice(from, to)
      .filter((part) => typeof part === "string")
      .join("");
  }

  /** Reads a character: by the thread at `pc`, or past the regex when there is none. */
  private consume(state: State, pc: number | undefined): Edge[] {
    const { program } = this;
    const after = state.after!;
    const own: (Range & { mode: State["mode"] })[] =
      pc === undefined
        ? (program.neighbours.get(after) ?? []).map((range) => ({ ...range, mode: "search" }))
        : program.reads(pc, after).map(({ lo, hi, to }) => ({ lo, hi, mode: to }));
    const rivals = program
      .threads(state.rivals, state.before, after)
      .flatMap((rival) => program.reads(rival.pc, after));
    return splitRanges([...own, ...rivals]).flatMap(({ lo, hi, members: [first, ...others] }) => {
      if (!first || !("mode" in first)) return [];
      const next = sortedUnique(others.flatMap((rival) => ("to" in rival ? rival.to : [])));
      const to = { ...state, mode: first.mode, rivals: next, before: after, after: undefined };
      return moves(pc === undefined || state.copying ? "copy" : "read", [{ lo, hi }], to);
    });
  }
}

/** Exactly what `replaceAll` does, or undefined for a replacement that repeats or reorders its groups. */
export function replaceTransducer(regex: RE2JS, parts: readonly ReplacementPart[]): Transducer | undefined {
  const program = new Program(regex);
  if (
    !isStreamable(
      program,
      parts.filter((part) => typeof part === "number"),
    )
  )
    return undefined;
  const replacer = new Replacer(program, parts);
  return lazyMachine<State, Move>({
    start: { mode: "search", rivals: [], before: "edge", part: 0, copying: false, pending: "", replaced: false },
    key: ({ mode, rivals, before, after, part, copying, pending, replaced }) =>
      [mode, rivals.join("."), before, after, part, copying, replaced, pending].join(),
    accepts: (state) => replacer.accepts(state),
    edges: (state) => replacer.edges(state),
  });
}
