import fc from "fast-check";
import { expect, test } from "vitest";
import { textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { decodeJson } from "./json";

const keysOf = (text: string) => Object.keys(decodeJson(text) as object);

test.each([
  [String.raw`\"`, '"'],
  [String.raw`\n`, "\n"],
  [String.raw`\u0041`, "A"],
])("the key %s is not taken for an earlier object's backslash", (written, key) => {
  const earlier = decodeJson(String.raw`{"before":1,"\\":2}`);
  expect(keysOf(`{"before":1,"${written}" :2}`)).toEqual(["before", key]);
  expect(earlier).toEqual({ before: 1, "\\": 2 });
});

test("of two spellings of a key, the first gives the place and the last the value", () => {
  expect(JSON.stringify(decodeJson(String.raw`{"a":1,"b":2,"\u0061":3,"a":4}`))).toBe('{"a":4,"b":2}');
});

test("__proto__ stays a key", () => {
  const value = decodeJson(String.raw`{"\u005f_proto__":{"\n":1}}`) as object;
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(Object.entries(value)).toEqual([["__proto__", { "\n": 1 }]]);
});

test("deep nesting is left for the caller to refuse", () => {
  expect(keysOf(`{"\\n":${"[".repeat(100_000)}${"]".repeat(100_000)}}`)).toEqual(["\n"]);
});

test("an error gives the position in the text", () => {
  expect(() => decodeJson(String.raw`{"a long\nkey":1,}`)).toThrow(/position 17/);
});

test("whatever its keys, a value comes back as it was written", () => {
  const awkward = textFrom([...'a1#":\\\n\u0000é', "__proto__"], 3);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      awkward,
      fc.constantFrom(null, true, 1.5),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(awkward, tie("value"), { maxKeys: 4 }),
    ),
  }));
  const property = fc.property(value, fc.constantFrom(0, 2), (value, indent) => {
    const text = JSON.stringify(value, null, indent);
    expect(JSON.stringify(decodeJson(text), null, indent)).toBe(text);
  });
  fc.assert(property, seeded(3000));
});
