import { spend } from "./budget";
import { lazyMachine, reachable } from "./machine";
import { splitRanges, type Range } from "./ranges";
import { reads, writes, type Move, type Transducer } from "./transducer";

/** How far the follower may lag behind, in characters. */
const LONGEST_LAG = 48;
/** After this many states, followers that lag are dropped, which keeps the product small. */
const MOST_STATES_WITH_LAG = 2_000;

/** One run of the follower, with what the leader has read and written but it has not yet. */
interface Follower {
  state: number;
  unread: readonly number[];
  unwritten: readonly number[];
}

const keyOf = ({ state, unread, unwritten }: Follower): string => `${state}:${unread.join()}:${unwritten.join()}`;
const lag = ({ unread, unwritten }: Follower): number => unread.length + unwritten.length;
const covers = ({ lo, hi }: Range, point: number | undefined): boolean =>
  point !== undefined && lo <= point && point <= hi;

function advance({ unread, unwritten }: Follower, move: Move & { to: number }): Follower | undefined {
  if (reads(move) && !covers(move, unread[0])) return undefined;
  if (writes(move) && !(reads(move) ? unwritten[0] === unread[0]! + move.shift : covers(move, unwritten[0])))
    return undefined;
  return {
    state: move.to,
    unread: unread.slice(Number(reads(move))),
    unwritten: unwritten.slice(Number(writes(move))),
  };
}

/**
 * The pairs of `leader` that `follower` is not seen to have. Inclusion of such relations is undecidable, so this may
 * keep a pair that both have; it never drops one that only the leader has.
 */
export function subtract(leader: Transducer, follower: Transducer): Transducer {
  let statesBuilt = 0;

  const readsAgain: boolean[] = [];
  const mayReadAgain = (state: number): boolean =>
    (readsAgain[state] ??= [...reachable([state], (from) => follower.edges(from).map(({ to }) => to))].some((later) =>
      follower.edges(later).some(reads),
    ));

  /** A run that lags is worth keeping only if it is waiting for more text, and can still take up what it has. */
  const mayCatchUp = ({ state, unread, unwritten }: Follower): boolean =>
    follower
      .edges(state)
      .some((move) => (reads(move) && unread.length === 0) || (writes(move) && unwritten.length === 0)) &&
    (unread.length === 0 || mayReadAgain(state));

  function settle(runs: readonly Follower[], longestLag: number): Follower[] {
    const found = new Map(runs.map((run) => [keyOf(run), run]));
    for (const run of found.values()) {
      for (const move of follower.edges(run.state)) {
        const next = advance(run, move);
        if (next && !found.has(keyOf(next))) found.set(keyOf(next), next);
      }
    }
    spend(found.size >> 2);
    return [...found.values()].filter((run) => lag(run) === 0 || (lag(run) <= longestLag && mayCatchUp(run)));
  }

  /** The runs after the leader makes `move` on any one character of `piece`. */
  function follow(runs: readonly Follower[], move: Move, piece: Range): Follower[] {
    const longestLag = statesBuilt > MOST_STATES_WITH_LAG ? 0 : LONGEST_LAG;
    // Only literal text is queued: the leader's own, or the follower's where the leader copies it.
    const spells = (run: Follower): boolean =>
      follower.edges(run.state).some(({ op, lo, hi }) => op !== "skip" && lo === piece.lo && hi === lo);
    if (piece.lo === piece.hi && (move.lo === move.hi || (move.op === "copy" && runs.some(spells)))) {
      const fed = runs.map(({ state, unread, unwritten }) => ({
        state,
        unread: move.op === "write" ? unread : [...unread, piece.lo],
        unwritten: move.op === "read" ? unwritten : [...unwritten, piece.lo + move.shift],
      }));
      return settle(fed, longestLag);
    }
    // An unknown character cannot be queued, so the follower has to make the same move at once.
    const ready = runs.filter(
      (run) => (move.op === "write" || run.unread.length === 0) && (move.op === "read" || run.unwritten.length === 0),
    );
    const moved = ready.flatMap((run) =>
      follower
        .edges(run.state)
        .filter((other) => other.op === move.op && other.shift === move.shift && covers(other, piece.lo))
        .map(({ to }) => ({ ...run, state: to })),
    );
    return settle(moved, longestLag);
  }

  return lazyMachine<{ state: number; runs: Follower[] }, Move>({
    start: { state: 0, runs: settle([{ state: 0, unread: [], unwritten: [] }], 0) },
    key: ({ state, runs }) => `${state} ${runs.map(keyOf).sort().join(" ")}`,
    accepts: ({ state, runs }) =>
      leader.accepts(state) && !runs.some((run) => lag(run) === 0 && follower.accepts(run.state)),
    edges: ({ state, runs }) => {
      statesBuilt += 1;
      const cuts = runs.flatMap((run) => follower.edges(run.state).filter(({ op }) => op !== "skip"));
      return leader.edges(state).flatMap((move) => {
        if (move.op === "skip") return [{ ...move, to: { state: move.to, runs } }];
        const pieces = splitRanges([move, ...cuts.filter(({ lo, hi }) => lo <= move.hi && move.lo <= hi)]);
        return pieces
          .filter(({ lo, hi }) => move.lo <= lo && hi <= move.hi)
          .map(({ lo, hi }) => ({ ...move, lo, hi, to: { state: move.to, runs: follow(runs, move, { lo, hi }) } }));
      });
    },
  });
}
