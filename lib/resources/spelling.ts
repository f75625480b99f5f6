/** The known name that `written` is most likely a slip for, if any is close enough. */
export function nearestName(written: string, names: Iterable<string>): string | undefined {
  const word = letters(written);
  let nearest: string | undefined;
  let shortest = Infinity;
  for (const name of names) {
    const candidate = letters(name);
    const length = Math.max(word.length, candidate.length);
    const slips = length >= 9 ? 2 : length >= 4 ? 1 : 0;
    if (Math.abs(candidate.length - word.length) > slips) continue;
    const distance = editDistance(word, candidate);
    if (distance <= slips && distance < shortest) [nearest, shortest] = [name, distance];
  }
  return nearest;
}

/** Without what a paste or an input method adds: curly quotes, invisible characters and full-width forms. */
function letters(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[-_\s\p{Cf}\u2018-\u201f]/gu, "");
}

/** Insertions, deletions, replacements and swaps of neighbours. The usual libraries count a swap as two slips. */
function editDistance(first: string, second: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: second.length + 1 }, (_, index) => index);
  for (let i = 1; i <= first.length; i++) {
    const row = [i];
    for (let j = 1; j <= second.length; j++) {
      const replaced = last[j - 1]! + (first[i - 1] === second[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && first[i - 1] === second[j - 2] && first[i - 2] === second[j - 1];
      row.push(Math.min(last[j]! + 1, row[j - 1]! + 1, replaced, isSwap ? beforeLast[j - 2]! + 1 : Infinity));
    }
    [beforeLast, last] = [last, row];
  }
  return last[second.length]!;
}
