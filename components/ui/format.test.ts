import { expect, test } from "vitest";
import { countOf, formatRelative, formatUtc } from "./format";

test.each([
  [0, "just now"],
  [5, "just now"],
  [-59, "just now"],
  [40, "in under a minute"],
  [-60, "1 minute ago"],
  [-3599, "59 minutes ago"],
  [7200, "in 2 hours"],
  [-3 * 86_400, "3 days ago"],
  [-800 * 86_400, "2 years ago"],
])("a time %d seconds from now reads %s", (seconds, text) => {
  const now = Date.UTC(2026, 2, 1);
  expect(formatRelative(new Date(now + seconds * 1000), now)).toBe(text);
});

test("exact times are in UTC", () => {
  expect(formatUtc(new Date("2026-03-01T16:05:09.123+02:00"))).toBe("2026-03-01 14:05:09 UTC");
});

test("counts agree with their noun", () => {
  expect([countOf(0, "role"), countOf(1, "role"), countOf(1200, "policy", "policies")]).toEqual([
    "0 roles",
    "1 role",
    "1,200 policies",
  ]);
});
