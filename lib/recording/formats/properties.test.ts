import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { NotARecordingError } from "@/lib/recording/damage";
import { isPrint } from "@/lib/recording/event";
import { LEGACY_MEMBERS, LEGACY_PAIR, tarOf } from "@/lib/recording/testing/legacy";
import { readAll } from "@/lib/recording/testing/recordings";
import { cutting, savedForm, spoiling, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { gunzip } from "./gunzip";
import { readLines } from "./lines";
import { readTar } from "./tar";

const prints = fc.array(
  fc.record({ afterMs: fc.nat(5000), text: textFrom('a"\\\r\né😀\x1b').map((text) => `$${text}`) }),
);
const inPieces = (pieces: Uint8Array[]) => readAll({ name: "recording", read: () => pieces });
const jsonLines = (values: unknown[]) => values.map((value) => `${JSON.stringify(value)}\n`).join("");

function timed(steps: { afterMs: number; text: string }[]) {
  let ms = 0;
  return steps.map(({ afterMs, text }) => ({ ms: (ms += afterMs), afterMs, text }));
}

test("an asciicast gives its output at its times, however it is saved and wherever the chunks end", () => {
  const property = fc.asyncProperty(prints, fc.boolean(), savedForm, cutting, async (steps, relative, save, cut) => {
    const lines = timed(steps).map(({ ms, afterMs, text }) => [(relative ? afterMs : ms) / 1000, "o", text]);
    const { events, damage } = await inPieces(cut(save(jsonLines([{ version: relative ? 3 : 2 }, ...lines]))));
    const read = events.filter(isPrint).map(({ ms, output }) => [ms, Buffer.from(output).toString()]);
    expect([read, damage]).toEqual([timed(steps).map(({ ms, text }) => [ms, text]), []]);
  });
  return fc.assert(property, seeded(300));
});

test("an asciicast whose start is in milliseconds keeps its date", async () => {
  const { events } = await readAll('{"version":2,"timestamp":1700000000123}\n');
  expect(events[0].time).toBe("2023-11-14T22:13:20.123Z");
});

test("any JSON in an asciicast's fields gives a session, never a crash", () => {
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom({ toString: 1, valueOf: 1 }, 253402300799, 1e300),
  );
  const header = fc.record({ version: fc.constant(2), width: value, term: value, timestamp: value, env: value });
  const line = fc.tuple(value, fc.constantFrom(..."oirmx"), value);
  const property = fc.asyncProperty(header, fc.array(line), async (header, lines) => {
    const { events } = await readAll(jsonLines([header, ...lines]));
    expect([events[0].event, events.at(-1).event]).toEqual(["session.start", "session.end"]);
    for (const { time } of events) expect(Date.parse(time)).toBeGreaterThanOrEqual(0);
  });
  return fc.assert(property, seeded(300));
});

test("the lines of a spoilt file, and their numbers, do not depend on where the chunks end", () => {
  async function linesOf(chunks: Uint8Array[]) {
    const found = [];
    for await (const lines of readLines(chunks)) found.push(...lines);
    return found;
  }
  const property = fc.asyncProperty(
    textFrom("aé😀\n", 40),
    savedForm,
    spoiling,
    cutting,
    async (text, save, spoil, cut) => {
      const bytes = spoil(save(`a${text}\n`));
      expect(await linesOf(cut(bytes))).toEqual(await linesOf([bytes]));
    },
  );
  return fc.assert(property, seeded(500));
});

test("a legacy session gives each print its own slice of the output", () => {
  const property = fc.asyncProperty(prints, savedForm, cutting, async (steps, save, cut) => {
    let offset = 0;
    const lines = timed(steps).map(({ ms, text }) => {
      const bytes = Buffer.byteLength(text);
      return { event: "print", ms, bytes, offset: (offset += bytes) - bytes };
    });
    const archive = await tarOf({
      "s.session.bytes": steps.map(({ text }) => text).join(""),
      "s.session.log": save(jsonLines([{ event: "session.start" }, ...lines])),
    });
    const { events, damage } = await inPieces(cut(archive));
    const read = events.filter(isPrint).map(({ ms, output }) => [ms, Buffer.from(output).toString()]);
    expect([read, damage]).toEqual([timed(steps).map(({ ms, text }) => [ms, text]), []]);
  });
  return fc.assert(property, seeded());
});

test("a spoilt archive gives numbered events, or is no recording", async () => {
  const archives = [await tarOf(LEGACY_PAIR), await tarOf(LEGACY_MEMBERS), gzipSync(await tarOf(LEGACY_PAIR))];
  const property = fc.asyncProperty(fc.constantFrom(...archives), spoiling, async (archive, spoil) => {
    const read = await readAll(spoil(archive)).catch((error) => void expect(error).toBeInstanceOf(NotARecordingError));
    read?.events.forEach(({ ei }, index) => expect(ei).toBe(index));
  });
  await fc.assert(property, seeded(200));
});

test("the files that a library packs come out of the archive", () => {
  const content = fc
    .constantFrom(0, 1, 511, 512, 513)
    .chain((size) => fc.uint8Array({ minLength: size, maxLength: size }));
  const files = fc.dictionary(fc.stringMatching(/^[a-z][a-z.]{0,60}$/), content.map(Buffer.from), { maxKeys: 4 });
  const property = fc.asyncProperty(files, cutting, async (files, cut) => {
    const read = [];
    for await (const { name, content } of readTar(cut(await tarOf(files)))) read.push([name, await collect(content)]);
    expect(read).toEqual(Object.entries(files));
  });
  return fc.assert(property, seeded(50));
});

test("gzip members give what zlib put in them, wherever the chunks end", () => {
  const member = fc.tuple(textFrom(["a", "b".repeat(9000), "é"]), fc.nat(9));
  const property = fc.asyncProperty(fc.array(member, { maxLength: 3 }), cutting, async (members, cut) => {
    const file = Buffer.concat(
      members.map(([text, level]) => gzipSync(level === 0 ? text.slice(0, 99) : text, { level })),
    );
    const expected = members.map(([text, level]) => (level === 0 ? text.slice(0, 99) : text)).join("");
    expect((await collect(gunzip(cut(file), "file"))).toString()).toBe(expected);
  });
  return fc.assert(property, seeded());
});
