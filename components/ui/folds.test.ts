import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { foldRuns } from "./folds";

test("lines far from a marked one are folded, but short gaps are not", () => {
  const matters = [..."......x....x......"].map((line) => line === "x");
  expect(foldRuns(matters, 1)).toEqual([
    { start: 0, end: 5, folded: true },
    { start: 5, end: 13, folded: false },
    { start: 13, end: 18, folded: true },
  ]);
});

test("the runs hold every line once, and never fold one that matters", () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { maxLength: 40 }), fc.nat(3), (matters, context) => {
      const runs = foldRuns(matters, context);
      expect(runs.flatMap(({ start, end }) => matters.slice(start, end))).toEqual(matters);
      expect(runs.filter(({ folded }) => folded).flatMap(({ start, end }) => matters.slice(start, end))).not.toContain(
        true,
      );
    }),
    seeded(),
  );
});
