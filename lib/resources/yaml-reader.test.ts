import { describe, expect, test } from "vitest";
import { readYaml } from "./yaml-reader";

const valueOf = (text) => readYaml(text).value;
const warningsOf = (text) => readYaml(text).warnings.map(({ code }) => code);

test.each([
  ["y", true],
  ["Off", false],
  ["NO", false],
  ["nO", "nO"],
  ["~", null],
  ["010", 8],
  ["08", 8],
  ["0o17", 15],
  ["0x1f", 31],
  ["-0b11", -3],
  ["1_000", 1000],
  ["1e3", 1000],
  ["1.10", 1.1],
  ["1797725865158934046", 1797725865158934046n],
  ["12e4567", "12e4567"],
  ["2021-01-01", "2021-01-01"],
  ["12:30", "12:30"],
  ["1.2.3", "1.2.3"],
  ["'yes'", "yes"],
  ["!!str 1", "1"],
])("the value %s", (written, value) => {
  expect(valueOf(`key: ${written}`)).toEqual({ key: value });
});

test.each([
  ["on", "true"],
  ["y", "true"],
  ["no", "false"],
  ["010", "8"],
  ["1.10", "1.1"],
  ["1e6", "1e+06"],
  ["3.14159265358979", "3.1415927"],
])("the key %s becomes %s, with a warning", (written, key) => {
  expect(valueOf(`${written}: a`)).toEqual({ [key]: "a" });
  expect(warningsOf(`${written}: a`)).toEqual(["rewritten-key"]);
});

test("the last of two equal keys replaces the first without merging", () => {
  const text = "a: {b: 1}\na: {c: 2}";
  expect([valueOf(text), warningsOf(text)]).toEqual([{ a: { c: 2 } }, ["duplicate-key"]]);
});

test("__proto__ is an ordinary key", () => {
  expect(Object.entries(valueOf("__proto__: {a: 1}"))).toEqual([["__proto__", { a: 1 }]]);
});

test("a negation that YAML takes for a tag is pointed out", () => {
  expect(warningsOf("where: ! equals(a, b)")).toEqual(["ignored-tag"]);
});

describe("merges", () => {
  const anchors = "a: &a {p: 1, q: 1}\nb: &b {q: 2, r: 2}\n";

  test("earlier sources and later keys win", () => {
    const text = `${anchors}c: {<<: [*a, *b], p: 3}`;
    expect([valueOf(text).c, warningsOf(text)]).toEqual([{ p: 3, q: 1, r: 2 }, []]);
  });

  test("replace the keys above them, as in Teleport, with a warning", () => {
    const text = `${anchors}c: {p: 3, <<: *a}`;
    expect([valueOf(text).c, warningsOf(text)]).toEqual([{ p: 1, q: 1 }, ["duplicate-key"]]);
  });

  test("are off for a quoted key", () => {
    expect(valueOf("'<<': a")).toEqual({ "<<": "a" });
  });
});

test("indentation does not count inside brackets and quotes", () => {
  const text = 'a:\n  b: [\n  c,\nd\n  ]\n  e: "f\n  g"\n  h: {\n  }\n';
  expect(valueOf(text)).toEqual({ a: { b: ["c", "d"], e: "f g", h: {} } });
});

test.each([
  ["an alias to itself", "a: &a [*a]", /no anchor/],
  ["a null key", "~: a", /key cannot be null/],
  ["infinity", "a: .inf", /JSON cannot hold/],
  ["deep nesting", "[".repeat(100_000), /nested more than 64/],
])("%s is refused", (_name, text, message) => {
  expect(() => readYaml(text)).toThrow(message);
});

test("aliases can neither multiply nor nest without end", () => {
  const chain = (count, body) =>
    Array.from({ length: count }, (_, i) => `k${i + 1}: &k${i + 1} [${body(`*k${i}`)}]`).join("\n");
  expect(() => readYaml(`k0: &k0 a\n${chain(30, (alias) => Array(9).fill(alias))}`)).toThrow(/aliases expand/);
  expect(() => readYaml(`k0: &k0 a\n${chain(100, (alias) => alias)}`)).toThrow(/nested more than/);
});
