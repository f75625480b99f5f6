/** A three-way merge of lines, for two people who changed the same text. */
import { diffArrays } from "diff";

/** Lines that both changed, in different ways. */
export interface Clash {
  mine: string[];
  theirs: string[];
}

export type Choice = keyof Clash | "both";

/** Lines that are settled, or a clash. */
export type Piece = string[] | Clash;

/** The lines `from` up to `to` of the base became `lines`. */
interface Hunk {
  side: keyof Clash;
  from: number;
  to: number;
  lines: string[];
}

function hunksOf(base: string[], changed: string, side: Hunk["side"]): Hunk[] {
  const hunks: Hunk[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(base, changed.split("\n"))) {
    if ((added || removed) && hunks.at(-1)?.to !== at) hunks.push({ side, from: at, to: at, lines: [] });
    if (added) hunks.at(-1)!.lines.push(...value);
    else at += value.length;
    if (removed) hunks.at(-1)!.to = at;
  }
  return hunks;
}

/** Changes to neighbouring lines both stand, unless both add lines there, or one adds to what the other removes. */
function collides(earlier: Hunk, later: Hunk): boolean {
  const adding = [earlier, later].filter(({ from, to }) => from === to).length;
  const removing = [earlier, later].filter(({ lines }) => lines.length === 0).length;
  return later.from < earlier.to || (later.from === earlier.to && adding > 0 && adding + removing === 2);
}

export function mergeLines(baseText: string, mine: string, theirs: string): Piece[] {
  const base = baseText.split("\n");
  const hunks = [...hunksOf(base, mine, "mine"), ...hunksOf(base, theirs, "theirs")];
  const groups: Hunk[][] = [];
  for (const hunk of hunks.sort((a, b) => a.from - b.from || a.to - b.to)) {
    if (groups.at(-1)?.some((earlier) => collides(earlier, hunk))) groups.at(-1)!.push(hunk);
    else groups.push([hunk]);
  }

  const pieces: Piece[] = [];
  let at = 0;
  for (const group of groups) {
    const from = group[0]!.from;
    const to = Math.max(...group.map((hunk) => hunk.to));
    const linesOf = (side: Hunk["side"]): string[] =>
      group
        .filter((hunk) => hunk.side === side)
        .reduceRight(
          (lines, hunk) => lines.toSpliced(hunk.from - from, hunk.to - hunk.from, ...hunk.lines),
          base.slice(from, to),
        );
    const clash = { mine: linesOf("mine"), theirs: linesOf("theirs") };
    const agreed = group.length === 1 || clash.mine.join("\n") === clash.theirs.join("\n");
    pieces.push(base.slice(at, from), agreed ? clash[group[0]!.side] : clash);
    at = to;
  }
  return [...pieces, base.slice(at)];
}

export function isClash(piece: Piece): piece is Clash {
  return !Array.isArray(piece);
}

/** The merged text, once there is a choice for each clash, by its place among the pieces. */
export function joinPieces(pieces: Piece[], choices: readonly (Choice | undefined)[]): string | undefined {
  if (pieces.some((piece, index) => isClash(piece) && !choices[index])) return undefined;
  return pieces
    .flatMap((piece, index) => {
      if (!isClash(piece)) return piece;
      const choice = choices[index]!;
      return choice === "both" ? [...piece.theirs, ...piece.mine] : piece[choice];
    })
    .join("\n");
}
