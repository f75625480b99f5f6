import { parse as parseCsv } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { savedForm, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { csvLine } from "./csv";
import { parseDuration } from "./duration";
import { parseJson, repeatsKey, toJson } from "./json";
import { readResourcesOrThrow } from "./read";
import { readYaml } from "./yaml-reader";
import { resolvePlain } from "./yaml-scalars";

const awkward = textFrom([..."\"'\\{}[],:#&*- \né😀a1", "---", "null", "9007199254740993"]);

test("JSON is accepted, refused and read as by JSON.parse, but for the digits of large integers", () => {
  const text = fc.oneof(
    textFrom([...'[]{}":,-0. \\', '"a"', "e1", "9007199254740993"], 8),
    fc.tuple(awkward, fc.bigInt(), fc.json()).map(([key, big, rest]) => `{${JSON.stringify(key)}: [${big},${rest}]}`),
  );
  const outcome = (parse, text: string) => {
    try {
      return JSON.stringify(parse(text), (_, value) => (typeof value === "bigint" ? Number(value) : value));
    } catch (error) {
      return error.name;
    }
  };
  fc.assert(
    fc.property(text, (text) => outcome(parseJson, text) === outcome(JSON.parse, text)),
    seeded(3000),
  );
});

test("an integer of any size keeps its digits through JSON", () => {
  const property = fc.property(awkward, fc.bigInt(), (key, integer) => {
    const text = `{${JSON.stringify(key)}:[${integer}]}`;
    expect(toJson(parseJson(text))).toBe(text);
  });
  fc.assert(property, seeded(500));
});

test("a repeated key is noticed, and nothing else is taken for one", () => {
  const entries = fc.array(fc.tuple(textFrom('a":\\', 2), fc.jsonValue({ maxDepth: 2 })), { maxLength: 5 });
  const property = fc.property(entries, (entries) => {
    const text = `{"in":[{${entries.map((entry) => entry.map((part) => JSON.stringify(part)).join(":"))}}]}`;
    expect(repeatsKey(text, parseJson(text))).toBe(new Map(entries).size < entries.length);
  });
  fc.assert(property, seeded(500));
});

test("YAML that another library writes, in any of its styles, gives the value", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      awkward,
      fc.constantFrom(null, true, false, "yes", "0755", "1e3", "~"),
      fc.integer(),
      fc.array(tie("value"), { minLength: 1, maxLength: 3 }),
      fc.dictionary(awkward, tie("value"), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));
  const style = fc.record({
    collectionStyle: fc.constantFrom("block", "flow"),
    defaultStringType: fc.constantFrom("QUOTE_DOUBLE", "QUOTE_SINGLE"),
    indent: fc.constantFrom(2, 4),
    indentSeq: fc.boolean(),
  });
  const property = fc.property(value, style, (value, style) => {
    expect(readYaml(stringify({ value }, { ...style, version: "1.1" })).value).toEqual({ value });
  });
  fc.assert(property, seeded(500));
});

test("an integer means the same in each of YAML's bases", () => {
  const base = fc.constantFrom<[string, number]>(["", 10], ["0x", 16], ["0o", 8], ["0", 8], ["0b", 2]);
  const property = fc.property(fc.bigInt(1n, 2n ** 63n - 1n), base, fc.boolean(), (size, [prefix, radix], negative) => {
    const read = resolvePlain(`${negative ? "-" : ""}${prefix}${size.toString(radix)}`);
    expect([typeof read === "string", BigInt(read)]).toEqual([false, negative ? -size : size]);
  });
  fc.assert(property, seeded(500));
});

test("resources come out of any layout and any way of saving it, and know their places", () => {
  const layout = fc.constantFrom(
    (list) => JSON.stringify(list),
    (list) => JSON.stringify(list, null, 4),
    (list) => list.map((each) => JSON.stringify(each)).join("\n"),
    (list) => list.map((each) => `---\n${JSON.stringify(each, null, "\t")}`).join("\n"),
    (list) => list.map((each) => stringify(each, { defaultStringType: "QUOTE_DOUBLE" })).join("---\n# none\n---\n"),
  );
  const property = fc.property(fc.array(awkward, { minLength: 1 }), layout, savedForm, (texts, write, save) => {
    const metadata = texts.map((description, index) => ({ description, name: `role${index}` }));
    const roles = metadata.map((metadata) => ({ kind: "role", version: "v7", metadata }));
    const text = `${write(roles)}\n`;
    const { resources, diagnostics } = readResourcesOrThrow(save(text));
    expect([resources.map(({ value }) => value), diagnostics]).toEqual([roles, []]);
    for (const resource of resources) {
      const { line, column } = resource.locate(["metadata", "name"]);
      expect(text.split("\n")[line - 1].slice(column - 1)).toMatch(new RegExp(`^"name": ?"${resource.name}"`));
    }
  });
  fc.assert(property, seeded(300));
});

test("a duration is the sum of its terms, and has days only in Teleport's dialect", () => {
  const UNIT_MS = { us: 0.001, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, mo: 2_592_000_000 };
  const term = fc.tuple(fc.nat(9999), fc.constantFrom(...Object.keys(UNIT_MS)));
  const property = fc.property(fc.array(term, { minLength: 1, maxLength: 4 }), (terms) => {
    const text = terms.map(([hundredths, unit]) => `${hundredths / 100}${unit}`).join("");
    const ms = terms.reduce((sum, [hundredths, unit]) => sum + (hundredths * UNIT_MS[unit]) / 100, 0);
    expect(parseDuration(text)).toBeCloseTo(ms, 3);
    expect(parseDuration(text, "go")).toBe(/d|mo/.test(text) ? undefined : parseDuration(text));
  });
  fc.assert(property, seeded(500));
});

test("a text is a duration exactly when Go's grammar says so", () => {
  const grammar = /^[-+]?(0|((\d+\.?\d*|\.\d+)(ms|s|m))+)$/;
  fc.assert(
    fc.property(textFrom("01.-+ms ", 6), (text) => (parseDuration(text, "go") !== undefined) === grammar.test(text)),
    seeded(3000),
  );
});

test("a CSV reader gets each cell back, and none that a spreadsheet would run", () => {
  const property = fc.property(fc.array(textFrom('a",;=+-@ \t\r\né', 6), { minLength: 2 }), (cells) => {
    const [read, ...more] = parseCsv(`${csvLine(cells)}\r\n`, { record_delimiter: ["\r\n", "\n", "\r"] });
    expect([read.map((cell) => cell.replace(/^'/, "")), more]).toEqual([cells, []]);
    for (const cell of read) expect(cell.trimStart()).not.toMatch(/^[-=+@]/);
  });
  fc.assert(property, seeded(500));
});
