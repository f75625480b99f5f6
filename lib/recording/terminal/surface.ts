import { DEFAULT_SIZE } from "@/lib/recording/event";
import type { TerminalChange } from "@/lib/recording/playback";
import type { Surface } from "@/lib/recording/player";
import type { Emulator } from "./emulator";
import { restoreSnapshot } from "./snapshot";

export function terminalSurface(emulator: Emulator): Surface<TerminalChange> {
  return {
    reset: (snapshot) => (snapshot ? restoreSnapshot(emulator, snapshot) : emulator.reset(DEFAULT_SIZE)),
    apply: (change) => emulator.apply(change),
    split: (change) => (typeof change === "string" ? change.split(/(?<=\n)/) : [change]),
  };
}

/** Where text stands on the screen. `length` is in cells, and may run on over wrapped rows. */
export interface Place {
  row: number;
  column: number;
  length: number;
}

/** The lowest match on the screen, within a line that `inLine` matches too. */
export function findOnScreen(emulator: Emulator, pattern: RegExp, inLine = pattern): Place | undefined {
  const line = [...emulator.lines()].findLast(({ text }) => inLine.test(text));
  const match = line && pattern.exec(line.text);
  if (!match) return undefined;
  const { cols, buffer } = emulator.terminal;
  const cellOfCharacter: number[] = [];
  for (let row = line.first; row <= line.last; row++) {
    const characters = cellOfCharacter.length + emulator.textOfRows(row, row).length;
    for (let column = 0; column < cols && cellOfCharacter.length < characters; column++) {
      const cell = buffer.active.getLine(row)!.getCell(column)!;
      for (let left = cell.getChars().length || cell.getWidth(); left > 0; left--)
        cellOfCharacter.push(row * cols + column);
    }
  }
  const start = cellOfCharacter[match.index] ?? line.first * cols;
  const last = cellOfCharacter[match.index + match[0].length - 1] ?? start;
  return { row: Math.floor(start / cols), column: start % cols, length: last - start + 1 };
}
