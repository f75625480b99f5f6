import { expect, test } from "vitest";
import { formatTimeLeft } from "./time-left";

test.each([
  [1, "1s"],
  [59_001, "1m 00s"],
  [3_600_000 + 309_000, "1h 05m 09s"],
  [3 * 86_400_000 + 3_900_000, "3d 01h 05m"],
  [3300 * 86_400_000, "3,300d"],
])("%d ms left is %s", (ms, text) => {
  expect(formatTimeLeft(ms)).toBe(text);
});
