import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "@/lib/testing/seeded";
import { eventToJson } from "./event-json";
import { JsonLines } from "./json-lines";

test("the lines written byte by byte are the JSON of their events, with no control character", () => {
  const count = fc.oneof(fc.nat(), fc.maxSafeInteger(), fc.constantFrom(0, 9, 10, 1000, 2 ** 31 - 1, 2 ** 31));
  const text = fc.string({ unit: "binary" });
  const print = fc.record({
    ei: count,
    event: fc.constant("print"),
    time: fc.oneof(fc.constant("2026-01-01T00:00:00.5Z"), text),
    cluster_name: fc.oneof(fc.constantFrom(undefined, "one", "\x9b", "long".repeat(40_000)), text),
    uid: fc.constantFrom(undefined, undefined, "id"),
    ci: count,
    bytes: count,
    ms: count,
    offset: count,
    output: fc.uint8Array(),
  });
  fc.assert(
    fc.property(fc.array(print), (events) => {
      const lines = new JsonLines().of(events).toString().split("\n").slice(0, -1);
      expect(lines.map((line) => JSON.parse(line))).toEqual(events.map((event) => JSON.parse(eventToJson(event))));
      expect(lines.join("")).not.toMatch(/\p{Cc}/u);
    }),
    seeded(),
  );
});
