import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { parseBound } from "./bounds";
import { parseTimestamp } from "./event";

const two = (count: number) => String(count).padStart(2, "0");

test("an instant is read back from any zone, as RFC 3339 or Go writes it", () => {
  const instant = fc.integer({ min: 0, max: Date.UTC(9000, 0) });
  const property = fc.property(instant, fc.integer({ min: -720, max: 840 }), (ms, minutes) => {
    const local = new Date(ms + minutes * 60_000).toISOString().slice(0, -1);
    const zone = `${minutes < 0 ? "-" : "+"}${two(Math.floor(Math.abs(minutes) / 60))}:${two(Math.abs(minutes) % 60)}`;
    const go = `${local.replace("T", " ")} ${zone.replace(":", "")} CET`;
    for (const text of [local + zone, `${local}999999${zone}`, go]) expect(parseTimestamp(text)).toBe(ms);
  });
  fc.assert(property, seeded(500));
});

test("a day counts only if the calendar has it, and a bound covers the whole of it", () => {
  const day = fc.oneof(fc.nat(33), fc.integer({ min: 28, max: 31 }));
  const property = fc.property(fc.integer({ min: 1996, max: 2104 }), fc.nat(13), day, (year, month, day) => {
    const start = new Date(Date.UTC(year, month - 1, day));
    const exists = start.getUTCMonth() === month - 1 && start.getUTCDate() === day;
    const text = `${year}-${two(month)}-${two(day)}`;
    const expected = exists ? [+start, +start + 86_399_999] : [undefined, undefined];
    expect([parseBound(text, "from"), parseBound(text, "to")]).toEqual(expected);
  });
  fc.assert(property, seeded(1000));
});
