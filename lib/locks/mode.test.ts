import { expect, test } from "vitest";
import { modeFor } from "./mode";

const roles = { tight: "strict", loose: "best_effort" } as const;

test.each([
  ["best_effort", ["tight", "loose"], "strict"],
  ["strict", ["loose", "plain"], "best_effort"],
  ["strict", ["plain", "constructor"], "strict"],
  ["best_effort", [], "best_effort"],
] as const)("a %s cluster and the roles %j give %s", (cluster, held, expected) => {
  expect(modeFor(held, { cluster, roles })).toBe(expected);
});
