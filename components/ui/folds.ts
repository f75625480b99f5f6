export interface Run {
  start: number;
  end: number;
  folded: boolean;
}

/** Folding fewer lines than this would save no space. */
const MIN_FOLDED_LINES = 3;

/** Splits lines into runs, folding those that are further than `context` from any line that matters. */
export function foldRuns(matters: boolean[], context: number): Run[] {
  const runs: Run[] = [];
  const add = (start: number, end: number, folded: boolean): void => {
    const last = runs.at(-1);
    if (last && !last.folded && !folded) last.end = end;
    else if (end > start) runs.push({ start, end, folded });
  };

  let next = 0;
  const foldUpTo = (end: number): void => add(next, end, end - next >= MIN_FOLDED_LINES);
  matters.forEach((wanted, index) => {
    if (!wanted) return;
    const start = Math.max(next, index - context);
    foldUpTo(start);
    next = Math.min(matters.length, index + context + 1);
    add(start, next, false);
  });
  foldUpTo(matters.length);
  return runs;
}
