import { textThumbnail, THUMBNAIL_TEXT, type Run } from "@/lib/recording/thumbnail";
import type { Emulator } from "./emulator";

function cornerOf({ terminal }: Emulator): Run[][] {
  const screen = terminal.buffer.active;
  const cell = screen.getNullCell();
  return Array.from({ length: Math.min(terminal.rows, THUMBNAIL_TEXT.rows) }, (_, row) => {
    const runs: Run[] = [];
    const line = screen.getLine(row);
    for (let column = 0; column < THUMBNAIL_TEXT.columns && line?.getCell(column, cell); column++) {
      const colour = cell.isFgPalette() && cell.getFgColor() < 16 ? cell.getFgColor() % 8 : undefined;
      if (runs.length === 0 || runs.at(-1)!.colour !== colour) runs.push({ text: "", colour });
      runs.at(-1)!.text += cell.getChars() || " ".repeat(cell.getWidth());
    }
    return runs;
  });
}

/** Looks at the screen now and then, and keeps the top left corner from when that was fullest. */
export class TerminalThumbnail {
  #best: Run[][] = [];
  #bestCount = -1;
  #nextLookMs = 0;

  consider(emulator: Emulator, ms = Infinity): void {
    if (ms < this.#nextLookMs) return;
    this.#nextLookMs = ms * 1.1 + 1000;
    const corner = cornerOf(emulator);
    const count = corner.flat().reduce((sum, { text }) => sum + text.replaceAll(" ", "").length, 0);
    if (count > this.#bestCount) [this.#best, this.#bestCount] = [corner, count];
  }

  svg(): string {
    return textThumbnail(this.#best);
  }
}
