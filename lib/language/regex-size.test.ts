import fc from "fast-check";
import { RE2JS } from "re2js";
import { expect, onTestFinished, test, vi } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { LimitError } from "./errors";
import { compileRegex, MAX_REGEX_INSTRUCTIONS } from "./regex";
import { leastSteps } from "./regex-size";

const NOTHING = "[^\\x00-\\x{10FFFF}]";
const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.constantFrom("", "a", "abc", "(?i:k😀)", "[a-cx-z]", "\\pL", ".", "^", "\\b", NOTHING),
    fc.tuple(tie("pattern"), fc.constantFrom("", "|"), tie("pattern")).map((parts) => parts.join("")),
    fc
      .tuple(
        fc.constantFrom("(", "(?:"),
        tie("pattern"),
        fc.constantFrom("", "*", "+?", "?", "{0}", "{3}", "{2,}", "{1,4}"),
      )
      .map(([open, inner, repeat]) => `${open}${inner})${repeat}`),
  ),
}));

test("the floor is never above the compiled size, so it refuses nothing that fits", () => {
  const property = fc.property(pattern, (source) => {
    expect(leastSteps(source, Infinity)).toBeLessThanOrEqual(RE2JS.compile(source).programSize());
  });
  fc.assert(property, seeded(5000));
});

test.each(["a{1000}".repeat(101), "a{0,1000}".repeat(51), `(?:${"a".repeat(101)}){1000}`, "(a*){1000}".repeat(34)])(
  "a pattern that unfolds too far is refused without being compiled (%#)",
  (source) => {
    const compile = vi.spyOn(RE2JS, "compile");
    onTestFinished(() => compile.mockRestore());
    expect(() => compileRegex(source)).toThrow(LimitError);
    expect(compile).not.toHaveBeenCalled();
  },
);

test("the limit is exact", () => {
  const of = (steps: number) => `${"a{1000}".repeat(99)}a{${steps - 99_002}}`;
  expect(compileRegex(of(MAX_REGEX_INSTRUCTIONS)).programSize()).toBe(MAX_REGEX_INSTRUCTIONS);
  expect(() => compileRegex(of(MAX_REGEX_INSTRUCTIONS + 1))).toThrow(LimitError);
});
