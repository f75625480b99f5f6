import { spend } from "./budget";
import { lazyMachine, reachable, sortedUnique, type Automaton, type Machine } from "./machine";
import { ALL, codePoints, overlap, single, splitRanges, type Range } from "./ranges";

/** `read` takes a character of the range from the input, `write` puts one out, and `copy` does both, plus `shift`. */
export interface Move extends Range {
  op: "skip" | "read" | "write" | "copy";
  shift: number;
}

/** A relation between strings: those that a path to an accepting state reads and writes. */
export type Transducer = Machine<Move>;

export const SKIP: Move = { op: "skip", lo: 0, hi: 0, shift: 0 };

export function moves<State>(op: Move["op"], ranges: readonly Range[], to: State, shift = 0): (Move & { to: State })[] {
  return ranges.map(({ lo, hi }) => ({ op, lo, hi, shift, to }));
}

const shifted = ({ lo, hi }: Range, by: number): Range => ({ lo: lo + by, hi: hi + by });

/** A transducer from a table of states. */
export function tabulated(table: readonly (Move & { to: number })[][], accepting: readonly number[]): Transducer {
  return { accepts: (state) => accepting.includes(state), edges: (state) => table[state] ?? [] };
}

/** Does one thing with each string of an automaton: reads it, writes it or copies it. */
export function along(op: Move["op"], automaton: Automaton): Transducer {
  return lazyMachine<number, Move>({
    start: 0,
    key: (state) => state,
    accepts: (state) => automaton.accepts(state),
    edges: (state) => automaton.edges(state).map((edge) => ({ ...edge, op, shift: 0 })),
  });
}

export function forever(op: Move["op"], ranges: readonly Range[] = ALL): Transducer {
  return tabulated([moves(op, ranges, 0)], [0]);
}

export function spelling(op: Move["op"], text: string): Transducer {
  const table = codePoints(text).map((point, index) => moves(op, [single(point)], index + 1));
  return tabulated(table, [table.length]);
}

type InPart = [part: number, state: number];

function edgesInPart(parts: readonly Transducer[], [part, state]: InPart): (Move & { to: InPart })[] {
  return parts[part]!.edges(state).map((move) => ({ ...move, to: [part, move.to] }));
}

/** One after the other, each on its own stretch of the input. */
export function sequence(...parts: Transducer[]): Transducer {
  const last = parts.length - 1;
  return lazyMachine<InPart, Move>({
    start: [0, 0],
    key: String,
    accepts: ([part, state]) => part === last && parts[part]!.accepts(state),
    edges: ([part, state]) => [
      ...edgesInPart(parts, [part, state]),
      ...(part < last && parts[part]!.accepts(state) ? [{ ...SKIP, to: [part + 1, 0] as InPart }] : []),
    ],
  });
}

export function either(...parts: Transducer[]): Transducer {
  return lazyMachine<InPart | "start", Move>({
    start: "start",
    key: String,
    accepts: (at) => at !== "start" && parts[at[0]]!.accepts(at[1]),
    edges: (at) => (at === "start" ? parts.map((_, part) => ({ ...SKIP, to: [part, 0] })) : edgesInPart(parts, at)),
  });
}

export function inverse(transducer: Transducer): Transducer {
  const opposite = { skip: "skip", read: "write", write: "read", copy: "copy" } as const;
  return {
    accepts: (state) => transducer.accepts(state),
    edges: (state) =>
      transducer
        .edges(state)
        .map((move) => ({ ...move, ...shifted(move, move.shift), op: opposite[move.op], shift: -move.shift })),
  };
}

export const writes = ({ op }: Move): boolean => op === "write" || op === "copy";
export const reads = ({ op }: Move): boolean => op === "read" || op === "copy";

/** The move that results when `second` reads what `first` writes. */
function fuse(first: Move, second: Move): Move | undefined {
  const shared = overlap(shifted(first, first.shift), second);
  if (!shared) return undefined;
  if (first.op === "write")
    return second.op === "read" ? SKIP : { op: "write", ...shifted(shared, second.shift), shift: 0 };
  const shift = second.op === "copy" ? first.shift + second.shift : 0;
  return { op: second.op, ...shifted(shared, -first.shift), shift };
}

/** Feeds the output of `first` to `second`. */
export function compose(first: Transducer, second: Transducer): Transducer {
  type Pair = [number, number];
  return lazyMachine<Pair, Move>({
    start: [0, 0],
    key: String,
    accepts: ([a, b]) => first.accepts(a) && second.accepts(b),
    edges: ([a, b]) => {
      const [left, right] = [first.edges(a), second.edges(b)];
      const found: (Move & { to: Pair })[] = [];
      spend((left.length * right.length) >> 10);
      for (const move of left) {
        if (!writes(move)) found.push({ ...move, to: [move.to, b] });
        else {
          for (const other of right) {
            const fused = reads(other) && fuse(move, other);
            if (fused) found.push({ ...fused, to: [move.to, other.to] });
          }
        }
      }
      for (const other of right) if (!reads(other)) found.push({ ...other, to: [a, other.to] });
      return found;
    },
  });
}

/** Every string that the transducer can write, whatever it reads. */
export function outputs(transducer: Transducer): Automaton {
  const closure = (states: number[]): number[] =>
    sortedUnique(
      reachable(states, (state) => transducer.edges(state).flatMap((move) => (writes(move) ? [] : move.to))),
    );
  return lazyMachine<number[], Range>({
    start: [0],
    key: String,
    accepts: (states) => closure(states).some((state) => transducer.accepts(state)),
    edges: (states) => {
      const written = closure(states).flatMap((state) => transducer.edges(state).filter(writes));
      spend(written.length >> 3);
      return splitRanges(written.map((move) => ({ ...shifted(move, move.shift), to: move.to }))).map(
        ({ lo, hi, members }) => ({
          lo,
          hi,
          to: sortedUnique(members.map(({ to }) => to)),
        }),
      );
    },
  });
}
