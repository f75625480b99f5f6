import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import type { Emulator } from "./emulator";
import { headlessEmulator } from "./headless";
import { restoreSnapshot, takeSnapshot } from "./snapshot";

/** Through xterm.js's public interface, so that it does not share the snapshot's blind spots. */
function visible({ terminal }: Emulator) {
  const screen = terminal.buffer.active;
  const rows = Array.from({ length: terminal.rows }, (_, y) => {
    const line = screen.getLine(y);
    const cells = Array.from({ length: terminal.cols }, (_, x) => line.getCell(x));
    return `${line.isWrapped} ${cells.map((cell) => [cell.getChars(), cell.getFgColor(), cell.getBgColor(), cell.isBold(), cell.isDim(), cell.isInverse(), cell.isUnderline()])}`;
  });
  return { type: screen.type, x: screen.cursorX, y: screen.cursorY, rows };
}

const small = fc.integer({ min: 0, max: 14 });
const change = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.constantFrom(
      "hello ",
      "lqqk",
      "0123456789abcdefghijklmnop",
      "日本語",
      "e",
      "\u0301",
      "😀",
      "\r\n",
      "\n",
      "\r",
      "\b",
      "\t",
    ),
  },
  fc.constantFrom(
    "\x1b7",
    "\x1b8",
    "\x1bM",
    "\x1bD",
    "\x1bH",
    "\x1b(0",
    "\x1b(B",
    "\x1b)0",
    "\x0e",
    "\x0f",
    "\x1bc",
    "\x1b[!p",
  ),
  fc
    .constantFrom("0", "1", "2", "1;2", "4:3", "58;5;9;4", "7", "31", "44", "38;5;200", "48;2;1;2;3")
    .map((style) => `\x1b[${style}m`),
  fc.tuple(small, fc.constantFrom(..."ABCDGJKLMPSTXb@dg")).map(([count, letter]) => `\x1b[${count}${letter}`),
  fc.tuple(small, small, fc.constantFrom("H", "r")).map(([a, b, letter]) => `\x1b[${a};${b}${letter}`),
  fc
    .tuple(fc.constantFrom("?1049", "?47", "?6", "?7", "?25", "?45", "4", "20"), fc.constantFrom("h", "l"))
    .map(([mode, letter]) => `\x1b[${mode}${letter}`),
  fc.record({ columns: fc.integer({ min: 8, max: 24 }), rows: fc.integer({ min: 3, max: 10 }) }),
);
const changes = fc.array(change, { maxLength: 60, size: "max" });

test("a terminal restored from a snapshot goes on exactly as the one it was taken from", () => {
  fc.assert(
    fc.property(changes, changes, changes, (before, after, unrelated) => {
      const [played, sought] = [headlessEmulator(), headlessEmulator()];
      for (const each of [{ columns: 16, rows: 6 }, ...before]) played.apply(each);
      for (const each of [...unrelated, "\x1b]0;unfinished"]) sought.apply(each);
      restoreSnapshot(sought, JSON.parse(JSON.stringify(takeSnapshot(played))));
      expect(visible(sought)).toEqual(visible(played));
      for (const each of after) for (const emulator of [played, sought]) emulator.apply(each);
      expect(visible(sought)).toEqual(visible(played));
      expect(takeSnapshot(sought)).toEqual(takeSnapshot(played));
    }),
    seeded(300),
  );
});

test("counts in escape sequences cannot make the terminal loop for minutes", () => {
  const emulator = headlessEmulator();
  emulator.apply([..."STLMIZb"].map((letter) => `x\x1b[2147483647${letter}`).join("") + "\x1b[2J\x1b[Hdone");
  expect(emulator.textOfRows(0, 0)).toBe("done");
});
