import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cutting, SAVED_FORMS, savedForm, spoiling, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { decoderFor, LineEnds } from "./encoding";
import { decodeText, spansOf } from "./text";

const TEXT = "kind: role\nname: réseau-東京-😀\n\nlast: a line that is long enough\n";
const anyText = textFrom("a é東😀\t\n", 30).map((text) => `a${text}\n`);

test.each(SAVED_FORMS)("%s gives the clean text", (_name, save) => {
  expect(decodeText(save(TEXT))).toEqual({ text: TEXT });
});

test.each(SAVED_FORMS)("%s gives the clean text of a long file", (_name, save) => {
  // A line of three characters brings each of them to the edge of a piece.
  const long = "a\n".repeat(140_000);
  expect(decodeText(save(long)).text === long).toBe(true);
});

test.each([
  ["Latin-1", Buffer.from(TEXT.slice(0, 24), "latin1"), /not UTF-8/, 2],
  ["PowerShell's >> after UTF-8", Buffer.concat([Buffer.from(TEXT), Buffer.from(TEXT, "utf16le")]), />>/, 5],
  ["UTF-8 after UTF-16", Buffer.concat([Buffer.from(TEXT, "utf16le"), Buffer.from(TEXT)]), /goes on as UTF-8/, 5],
  ["a file that a crash left half written", `${TEXT}deny: pro\0\0\0\0`, /not written in full/, 5],
  ["UTF-8 encoded twice", Buffer.from(Buffer.from(`\ufeff${TEXT}`).toString("latin1")), /another encoding/, 1],
  ["coloured output", `${TEXT}\x1b[36mspec\x1b[0m:`, /colour codes/, 5],
  ["gzip", gzipSync(TEXT), /gzip/, 1],
  ["a Word document", Buffer.from("PK\x03\x04\x14\0\0\0\x08\0\xff", "latin1"), /Office/, 1],
  ["TextEdit's rich text", `{\\rtf1\\ansi\n${TEXT}}`, /rich text/, 1],
  ["a sign-in page", "\n<!DOCTYPE html>\n<html>", /web page/, 1],
])("%s is refused with its cause", (_name, input, cause, line) => {
  const { text, problem } = decodeText(input);
  expect(`${problem.message}; ${problem.hint}`).toMatch(cause);
  expect(spansOf(text)(problem.start).line).toBe(line);
});

test("any text comes back from any way of saving it", () => {
  const property = fc.property(anyText, savedForm, (text, save) => {
    expect(decodeText(save(text))).toEqual({ text });
  });
  fc.assert(property, seeded(1000));
});

test("spoilt bytes give a problem inside the text, or text that hides none", () => {
  const property = fc.property(anyText, savedForm, spoiling, (clean, save, spoil) => {
    const { text, problem } = decodeText(spoil(save(clean)));
    if (problem) expect(problem.start).toBeLessThanOrEqual(text.length);
    else expect(text).not.toMatch(/[\r\0\p{Cs}]|^\ufeff/u);
  });
  fc.assert(property, seeded(1000));
});

test("decoding does not depend on where the chunks end", () => {
  const property = fc.property(anyText, savedForm, spoiling, cutting, (text, save, spoil, cut) => {
    const bytes = spoil(save(text));
    const decoder = decoderFor(bytes);
    const pieces = cut(bytes).map((chunk) => decoder.decode(chunk, { stream: true }));
    expect(pieces.join("") + decoder.decode()).toBe(decoderFor(bytes).decode(bytes));
  });
  fc.assert(property, seeded(500));
});

test("line ends are converted alike wherever the pieces end", () => {
  const property = fc.property(textFrom("a\r\n", 60), cutting, (text, cut) => {
    const lineEnds = new LineEnds();
    const pieces = cut(text).map((piece) => lineEnds.convert(piece));
    const lines = text.split(/\r\r\n|\r\n|\r|\n/);
    expect(pieces.join("") + lineEnds.convert("", { last: true })).toBe(lines.join("\n"));
  });
  fc.assert(property, seeded(500));
});

test("a span has the line and column that counting from the top gives", () => {
  const text = textFrom(["\n", "a", "b".repeat(255), "c".repeat(511)]);
  const property = fc.property(text, fc.array(fc.nat()), (text, offsets) => {
    const span = spansOf(text);
    for (const offset of offsets.map((each) => each % (text.length + 1))) {
      const lines = text.slice(0, offset).split("\n");
      expect(span(offset)).toMatchObject({ line: lines.length, column: lines.at(-1).length + 1 });
    }
  });
  fc.assert(property, seeded(300));
});
