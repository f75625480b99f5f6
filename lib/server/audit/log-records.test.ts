import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { readRecords } from "./log-records";
import { CLUSTER_LINES, CLUSTER_LOG, inChunks, jsonLines } from "./testing/logs";

async function recordsOf(content, chunkSize?) {
  const records = [];
  for await (const some of readRecords(inChunks(content, chunkSize))) records.push(...some);
  return records;
}

const events = CLUSTER_LINES.map((line) => JSON.parse(line));
const windows = `\ufeff${CLUSTER_LOG.replaceAll("\n", "\r\n")}`;

test.each([
  ["JSON lines", CLUSTER_LOG],
  ["no final line break", CLUSTER_LOG.trimEnd()],
  ["blank lines", `\n${CLUSTER_LOG.replaceAll("\n", "\n \n")}`],
  ["a byte-order mark and CRLF", windows],
  ["UTF-16", Buffer.from(windows, "utf16le")],
  ["gzip", gzipSync(CLUSTER_LOG)],
  ["gzip files joined", Buffer.concat([gzipSync(CLUSTER_LOG.slice(0, 777)), gzipSync(CLUSTER_LOG.slice(777))])],
  ["gzipped UTF-16", gzipSync(Buffer.from(windows, "utf16le"))],
  ["an array", JSON.stringify(events)],
  ["an indented array with a mark", `\ufeff${JSON.stringify(events, null, 4)}`],
  ["arrays in a row", JSON.stringify(events.slice(0, 9)) + JSON.stringify(events.slice(9))],
  ["indented objects, as from jq", events.map((event) => JSON.stringify(event, null, 2)).join("\n")],
])("%s", async (_name, content) => {
  expect((await recordsOf(content)).map(({ text }) => JSON.parse(text))).toEqual(events);
});

test.each(["", "\n", "[]", "[\n]\n"])("%j holds nothing", async (content) => {
  expect(await recordsOf(content)).toEqual([]);
});

test("any events come out of any layout, wherever the chunks end", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\{}[],\n é😀a') });
  const event = fc.record({ event: text, data: fc.oneof(text, fc.array(fc.record({ text }))) });
  const padding = { event: "x".repeat(4096) };
  const layouts = [jsonLines, (list) => JSON.stringify(list), (list) => JSON.stringify(list, null, 1)];
  const property = fc.asyncProperty(
    fc.array(event),
    fc.constantFrom(...layouts),
    fc.integer({ min: 1, max: 40 }),
    async (list, layout, size) => {
      const records = await recordsOf(layout([padding, ...list]), size);
      expect(records.map((record) => JSON.parse(record.text))).toEqual([padding, ...list]);
    },
  );
  await fc.assert(property, seeded(200));
});

test("an array's items know their lines, and a missing end is reported", async () => {
  expect(await recordsOf('[\n{"a":\n1},\n42,\n{"b":2}\n')).toEqual([
    { line: 2, text: '{"a":\n1}' },
    { line: 4, text: "42" },
    { line: 5, text: '{"b":2}' },
    { line: 6, text: "", problem: "the file ends inside its array" },
  ]);
});

test("an object that was cut off does not swallow those after it", async () => {
  const records = await recordsOf('{\n "a": 1\n}\n{\n "b": "cut\n{\n "c": 3\n}');
  expect(records.map(({ line }) => line)).toEqual([1, 4, 6]);
});

test("an endless line and a line in a legacy code page hide nothing after them", async () => {
  const log = Buffer.concat([Buffer.alloc(5 * 2 ** 20, "a"), Buffer.from('\n{"user":"rené"}\n{}', "latin1")]);
  expect((await recordsOf(log, 65_536)).map(({ line, problem }) => [line, problem])).toEqual([
    [1, "larger than 1 MiB"],
    [2, "not UTF-8 text"],
    [3, undefined],
  ]);
});

test.each([
  ["cut off", (bytes) => bytes.subarray(0, bytes.length - 2000)],
  ["with a wrong checksum", (bytes) => Buffer.concat([bytes.subarray(0, -8), Buffer.alloc(8)])],
])("gzip %s keeps what is readable and says so", async (_name, damage) => {
  const records = await recordsOf(damage(gzipSync(CLUSTER_LOG)));
  expect(records.slice(0, 100).map(({ text }) => text)).toEqual(CLUSTER_LINES.slice(0, 100));
  expect(records.at(-1).problem).toMatch(/cut off or damaged/);
});

test("a gzip bomb is stopped", async () => {
  const bomb = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(16 * 2 ** 20, "a"))));
  expect((await recordsOf(bomb, 65_536)).at(-1).problem).toMatch(/inflates more than 500 times/);
});
