import { expect, test } from "vitest";
import { runsOf } from "./matrix-cells";

test("a run ends at another status, and never spans an empty cell", () => {
  const statuses = { 4: "allowed", 5: "allowed", 6: "none", 7: "allowed", 8: "denied" };
  expect(runsOf([4, 5, 6, 7, 8], (column) => statuses[column])).toEqual([
    { status: "allowed", first: 4, length: 2 },
    { status: "allowed", first: 7, length: 1 },
    { status: "denied", first: 8, length: 1 },
  ]);
});
