import { expect, test } from "vitest";
import { DrawingFilter } from "./drawing-filter";

function filtered(text: string, step: number): string {
  const filter = new DrawingFilter();
  return text
    .match(new RegExp(`[^]{1,${step}}`, "g"))
    .map((piece) => filter.write(piece))
    .join("");
}

test.each([1, 3, 10_000])("drawing passes and nothing else does, in pieces of %i", (step) => {
  const drawing = "\x1b[1;31mred\x1b[0m\r\n\x1b[2J\x1b[?1049h\x1b(0\b\t";
  expect(filtered(drawing, step)).toBe(drawing);
  const others = [
    "\x1b]52;c;cm0=\x07",
    "\x1b]0;title\x1b\\",
    "\x1bP$qm\x1b\\",
    "\x1b[6n",
    "\x1b[>c",
    "\x1b[21t",
    "\x1b[?1000h",
    "\x1bZ",
    "\x05",
    "\x9b",
    `\x1b]0;${"x".repeat(9000)}\x07`,
  ];
  for (const other of others) expect(filtered(`a${other}b`, step)).toBe("ab");
});

test("taking a sequence out does not let its neighbours join into one", () => {
  expect(filtered("\x1b\x1b[6n[6n", 100)).not.toContain("\x1b");
});
