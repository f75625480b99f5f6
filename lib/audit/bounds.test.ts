import { expect, test } from "vitest";
import { parseBound } from "./bounds";

const NOW = Date.parse("2026-03-10T12:00:00Z");

test.each([
  ["2026-03-01T08:00:00.123456789+02:00", "from", "2026-03-01T06:00:00.123Z"],
  ["2026-03-01 08:00", "from", "2026-03-01T08:00:00Z"],
  ["2026-03-01 08:00:00 -0500 EST", "from", "2026-03-01T13:00:00Z"],
  ["2026-03-01", "from", "2026-03-01T00:00:00Z"],
  ["2026-03-01", "to", "2026-03-01T23:59:59.999Z"],
  ["7d", "from", "2026-03-03T12:00:00Z"],
])("%s as %s", (text, edge, time) => {
  expect(parseBound(text, edge, NOW)).toBe(Date.parse(time));
});

test.each(["", "yesterday", "never", "01/02/2026", "2026-02-30", "2026-13-01", "1772352000"])(
  "%j is no time",
  (text) => {
    expect(parseBound(text, "from", NOW)).toBeUndefined();
  },
);
