import xterm from "@xterm/headless";
import fc from "fast-check";
import { expect, test } from "vitest";
import { transcribe } from "@/lib/recording/replay";
import { terminalSession } from "@/lib/recording/testing/recordings";
import { patternOf } from "@/lib/recording/text-query";
import { cutting, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { DrawingFilter } from "./drawing-filter";

const escapes = textFrom([..."\x1b\x1b\x1b[[]P\\\x07\x9b\x9c?;16nmca\r", "\x1b[", "\x1b]52;c;", "\x1b[6n"], 30);

test("the drawing filter gives the same wherever the chunks end", () => {
  const property = fc.property(escapes, cutting, (text, cut) => {
    const filter = new DrawingFilter();
    const pieces = cut(text).map((piece) => filter.write(piece));
    expect(pieces.join("")).toBe(new DrawingFilter().write(text));
  });
  fc.assert(property, seeded(2000));
});

test("nothing that passes the drawing filter makes a terminal answer", async () => {
  async function answersTo(output: string) {
    const terminal = new xterm.Terminal();
    const answers: string[] = [];
    terminal.onData((answer) => answers.push(answer));
    await new Promise<void>((resolve) => terminal.write(output, resolve));
    return answers;
  }
  expect(await answersTo("\x1b[6n")).toHaveLength(1);
  const property = fc.asyncProperty(escapes, async (text) => {
    expect(await answersTo(new DrawingFilter().write(text))).toEqual([]);
  });
  await fc.assert(property, seeded(200));
});

test("a transcript has the lines that were printed, whatever their colours, wrapping and chunks", () => {
  const line = textFrom(["ab", "é", "日", " x", "0123456789", "\x1b[31m", "\x1b[0m"], 10).map((text) => `l${text}`);
  const lines = fc.array(line, { maxLength: 20, size: "max" });
  const property = fc.asyncProperty(lines, cutting, async (lines, cut) => {
    const output = Buffer.from(lines.map((line) => `${line}\r\n`).join(""));
    const read = [];
    for await (const batch of transcribe([terminalSession(cut(output), { size: "21:8", stepMs: 1 })]))
      read.push(...batch);
    const texts = read.filter(({ entry }) => !entry).map(({ text }) => text);
    expect(texts).toEqual(lines.map((line) => line.replace(/\x1b\[\d+m/g, "")));
  });
  return fc.assert(property, seeded());
});

test("a search takes its words as plain text, in any case and with any spaces", () => {
  const text = textFrom("aA \t.*[(\\|-", 5);
  const plain = (text: string) => text.toLowerCase().replace(/\s+/g, " ");
  const property = fc.property(text, text, fc.boolean(), (query, other, planted) => {
    const line = planted ? `${other}${query.toUpperCase().replaceAll(" ", "  ")}` : other;
    expect(patternOf(query).test(line)).toBe(query.trim() !== "" && plain(line).includes(plain(query).trim()));
  });
  fc.assert(property, seeded(1000));
});
