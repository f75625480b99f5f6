import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { type Choice, joinPieces, mergeLines } from "./merge";

const lines = (letters: string) => [...letters].join("\n");

function merged(base: string, mine: string, theirs: string, choice?: Choice) {
  const pieces = mergeLines(lines(base), lines(mine), lines(theirs));
  const choices = pieces.map(() => choice);
  return joinPieces(pieces, choices)?.replaceAll("\n", "");
}

test.each([
  ["far apart", "abcde", "Xbcde", "abcdY", "XbcdY"],
  ["on neighbouring lines", "abc", "aXc", "abY", "aXY"],
  ["that add under a line that the other rewrites", "abc", "abXc", "aYc", "aYXc"],
  ["that are the same", "abc", "aXc", "aXc", "aXc"],
  ["that add and remove", "abcd", "abcdX", "acd", "acdX"],
])("changes %s merge by themselves", (_, base, mine, theirs, result) => {
  expect(merged(base, mine, theirs)).toBe(result);
});

test.each([
  ["to one line", "abc", "aXc", "aYc", "aYXc"],
  ["that add at one place", "ab", "aXb", "aYb", "aYXb"],
  ["that add under a line that the other removes", "abc", "abXc", "ac", "abXc"],
])("changes %s wait for a choice", (_, base, mine, theirs, both) => {
  const results = ([undefined, "mine", "theirs", "both"] as const).map((choice) => merged(base, mine, theirs, choice));
  expect(results).toEqual([undefined, mine, theirs, both]);
});

test("no line that either person wrote is lost when both are kept", () => {
  const version = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 8 });
  const count = (text: string, letter: string) => text.split(letter).length - 1;
  fc.assert(
    fc.property(version("abc"), version("abcX"), version("abcY"), (base, mine, theirs) => {
      const result = merged(base, mine, theirs, "both")!;
      expect([count(result, "X"), count(result, "Y")]).toEqual([count(mine, "X"), count(theirs, "Y")]);
      expect([merged(base, mine, base), merged(base, base, theirs)]).toEqual([mine, theirs]);
    }),
    seeded(),
  );
});
