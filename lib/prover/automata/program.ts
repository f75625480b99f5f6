import type { RE2JS } from "re2js";
import { compileRegex } from "@/lib/language/regex";
import { cached, spend } from "./budget";
import { ALL, allExcept, NEWLINE, NOT_NEWLINE, overlap, type Range } from "./ranges";

// re2js's compiled program, laid out as in Go's regexp/syntax. It is internal, so the version is pinned exactly.

const Op = { alt: 1, altMatch: 2, capture: 3, emptyWidth: 4, fail: 5, match: 6, nop: 7, any: 10, anyButNewline: 11 };
const Empty = { beginLine: 1, endLine: 2, beginText: 4, endText: 8, wordBoundary: 16, noWordBoundary: 32 };
const FOLD_CASE = 1;

interface Instruction {
  op: number;
  out: number;
  arg: number;
  runes: ArrayLike<number>;
}

/** As much as `^`, `$` and `\b` can tell about the character on one side. `edge` is the start or end of the text. */
export type Neighbour = "edge" | "newline" | "word" | "other";

const WORD: Range[] = ["09", "AZ", "__", "az"].map((ends) => ({ lo: ends.charCodeAt(0), hi: ends.charCodeAt(1) }));

/** A path through the program that has stopped, either to read a character or because it matches. */
export interface Thread {
  pc: number;
  matches: boolean;
  /** The capture slots crossed on the way: `2n` opens group n and `2n + 1` closes it. */
  slots: readonly number[];
}

function assertionsHolding(before: Neighbour, after: Neighbour): number {
  const start = before === "edge" ? Empty.beginText | Empty.beginLine : before === "newline" ? Empty.beginLine : 0;
  const end = after === "edge" ? Empty.endText | Empty.endLine : after === "newline" ? Empty.endLine : 0;
  return start | end | ((before === "word") === (after === "word") ? Empty.noWordBoundary : Empty.wordBoundary);
}

function pairs(runes: ArrayLike<number>): Range[] {
  return Array.from({ length: runes.length / 2 }, (_, index) => ({ lo: runes[2 * index]!, hi: runes[2 * index + 1]! }));
}

/** re2js keeps its folding table private, but spells a letter's cases out when the letter shares a class with NUL. */
function caseOrbit(point: number): Range[] {
  const { instructions } = new Program(compileRegex(`(?i)[\\x00\\x{${point.toString(16)}}]`));
  return pairs(instructions.find(({ runes }) => runes.length > 0)!.runes).slice(1);
}

function readableRanges({ op, arg, runes }: Instruction): readonly Range[] {
  if (op === Op.any) return ALL;
  if (op === Op.anyButNewline) return NOT_NEWLINE;
  const only = runes.length === 1 ? runes[0]! : undefined;
  if (only && arg & FOLD_CASE) return cached(`orbit ${only}`, () => caseOrbit(only));
  const ranges = only === undefined ? pairs(runes) : [{ lo: only, hi: only }];
  return ranges.flatMap((range) => ALL.flatMap((valid) => overlap(range, valid) ?? []));
}

export class Program {
  readonly instructions: readonly Instruction[];
  readonly start: number;
  /** The characters that this program's assertions tell apart, in groups. */
  readonly neighbours: ReadonlyMap<Neighbour, readonly Range[]>;
  private readonly ranges: (readonly Range[])[] = [];

  constructor(regex: RE2JS) {
    const { inst, start } = regex.re2().prog as { inst: Instruction[]; start: number };
    this.instructions = inst;
    this.start = start;
    const used = inst.reduce((flags, { op, arg }) => (op === Op.emptyWidth ? flags | arg : flags), 0);
    const special = new Map<Neighbour, Range[]>();
    if (used & (Empty.beginLine | Empty.endLine)) special.set("newline", [NEWLINE]);
    if (used & (Empty.wordBoundary | Empty.noWordBoundary)) special.set("word", WORD);
    this.neighbours = new Map([...special, ["other", allExcept([...special.values()].flat())]]);
  }

  /** Where the paths from `pcs` stop between two characters, in the order that the regex prefers them. */
  threads(pcs: readonly number[], before: Neighbour, after: Neighbour): Thread[] {
    const holding = assertionsHolding(before, after);
    const found: Thread[] = [];
    const visited = new Set<number>();
    const stack = pcs.toReversed().map((pc) => ({ pc, slots: [] as readonly number[] }));
    for (let item; (item = stack.pop());) {
      const { pc, slots } = item;
      if (visited.has(pc)) continue;
      visited.add(pc);
      const { op, out, arg } = this.instructions[pc]!;
      if (op === Op.alt || op === Op.altMatch) stack.push({ pc: arg, slots }, { pc: out, slots });
      else if (op === Op.capture) stack.push({ pc: out, slots: [...slots, arg] });
      else if (op === Op.nop || (op === Op.emptyWidth && (arg & ~holding) === 0)) stack.push({ pc: out, slots });
      else if (op !== Op.emptyWidth && op !== Op.fail) found.push({ pc, matches: op === Op.match, slots });
    }
    spend(visited.size >> 4);
    return found;
  }

  /** The characters of one group that a stopped thread can read, and where it goes on. */
  reads(pc: number, neighbour: Neighbour): (Range & { to: number })[] {
    const instruction = this.instructions[pc]!;
    const ranges = (this.ranges[pc] ??= readableRanges(instruction));
    const allowed = this.neighbours.get(neighbour) ?? [];
    spend(ranges.length >> 3);
    return ranges
      .flatMap((range) => allowed.flatMap((other) => overlap(range, other) ?? []))
      .map(({ lo, hi }) => ({ lo, hi, to: instruction.out }));
  }

  successors(pc: number): number[] {
    const { op, out, arg } = this.instructions[pc]!;
    return op === Op.alt || op === Op.altMatch ? [out, arg] : op === Op.match || op === Op.fail ? [] : [out];
  }

  captureSlot(pc: number): number | undefined {
    const { op, arg } = this.instructions[pc]!;
    return op === Op.capture ? arg : undefined;
  }

  /** Whether a match can begin anywhere but at the start of the text. */
  get floats(): boolean {
    const sides = [...this.neighbours.keys()];
    return sides.some((before) =>
      [...sides, "edge" as const].some((after) => this.threads([this.start], before, after).length > 0),
    );
  }
}
