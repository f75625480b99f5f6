/** Code points from `lo` to `hi`, both included. */
export interface Range {
  lo: number;
  hi: number;
}

/** Everything that UTF-8 can hold, which leaves out the surrogates. */
export const ALL: readonly Range[] = [
  { lo: 0, hi: 0xd7ff },
  { lo: 0xe000, hi: 0x10ffff },
];

export const codePoints = (word: string): number[] => Array.from(word, (character) => character.codePointAt(0)!);

export const single = (point: number): Range => ({ lo: point, hi: point });

export function overlap(a: Range, b: Range): Range | undefined {
  const [lo, hi] = [Math.max(a.lo, b.lo), Math.min(a.hi, b.hi)];
  return lo <= hi ? { lo, hi } : undefined;
}

/** Cuts overlapping ranges into sorted, disjoint pieces, each with the inputs that cover it, in their given order. */
export function splitRanges<T extends Range>(ranges: readonly T[]): (Range & { members: T[] })[] {
  const cuts = [...new Set(ranges.flatMap(({ lo, hi }) => [lo, hi + 1]))].sort((a, b) => a - b);
  const cutIndex = new Map(cuts.map((cut, index) => [cut, index]));
  const pieces = cuts.slice(1).map((next, index) => ({ lo: cuts[index]!, hi: next - 1, members: [] as T[] }));
  for (const range of ranges) {
    const end = cutIndex.get(range.hi + 1)!;
    for (let index = cutIndex.get(range.lo)!; index < end; index += 1) pieces[index]!.members.push(range);
  }
  return pieces.filter(({ members }) => members.length > 0);
}

export function allExcept(excluded: readonly Range[]): Range[] {
  return splitRanges([...ALL, ...excluded])
    .filter(({ members }) => members.length === 1 && ALL.includes(members[0]!))
    .map(({ lo, hi }) => ({ lo, hi }));
}

export const NEWLINE = single(10);
export const NOT_NEWLINE = allExcept([NEWLINE]);
