import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { formatDuration, parseDuration } from "./duration";

const HOUR = 3_600_000;

test.each([
  ["8h", 8 * HOUR],
  ["30h0m0s", 30 * HOUR],
  ["1.5h", 1.5 * HOUR],
  [".5s", 500],
  ["-1m", -60_000],
  ["250us", 0.25],
  ["0", 0],
])("both dialects read %s", (text, ms) => {
  expect([parseDuration(text), parseDuration(text, "go")]).toEqual([ms, ms]);
});

test.each([
  ["1d", 24 * HOUR],
  ["1y2mo", (365 + 60) * 24 * HOUR],
  ["never", 0],
])("only Teleport's dialect reads %s", (text, ms) => {
  expect([parseDuration(text), parseDuration(text, "go")]).toEqual([ms, undefined]);
});

test.each(["", "8", "h", "1h30", "1 h", "1H", "1w", ".s", "--1s", "300y"])("%j is no duration", (text) => {
  expect(parseDuration(text)).toBeUndefined();
});

test("durations print as in Go", () => {
  const printed = [0, 0.000001, 0.25, 1.5, 1500, 60_000, 30 * HOUR, -HOUR].map(formatDuration);
  expect(printed).toEqual(["0s", "1ns", "250µs", "1.5ms", "1.5s", "1m0s", "30h0m0s", "-1h0m0s"]);
});

test("a printed duration reads back", () => {
  const property = fc.property(fc.integer({ min: -9e12, max: 9e12 }), (ms) => {
    expect(parseDuration(formatDuration(ms), "go")).toBe(ms);
  });
  fc.assert(property, seeded());
});
