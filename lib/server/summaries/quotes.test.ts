import { expect, test } from "vitest";
import { ANSWER_JSON_SCHEMA } from "./answer";
import { verifyTimeline } from "./quotes";
import { formatLines, splitIntoParts } from "./transcript";

const LINES = ["$ df   -h", "disk is full", "$ id", "$ df -h", "invalid"].map((text, index) => ({
  ms: index * 30_000,
  text,
}));

test.each([
  ["df -h", "0:00", 0],
  ["df -h", "1:25", 90_000],
  ["disk is full", "9:59", 30_000],
  ["[0:00] $ df -h\n[0:30] disk is", "0:00", 30_000],
  ["id", "2:00", 60_000],
  ["Disk is full", "0:30", undefined],
  ["val", "2:00", undefined],
  ["$", "0:00", undefined],
  ["", "0:00", undefined],
])("the quote %j, said to be at %s, is at %s", (quote, time, ms) => {
  expect(verifyTimeline([{ title: "t", quote, time }], LINES)[0].ms).toBe(ms);
});

test("a line that is longer than a part is cut between characters", () => {
  const text = "é😀".repeat(50);
  const parts = splitIntoParts([{ ms: 0, text }], 64);
  expect(
    parts
      .flat()
      .map((line) => line.text)
      .join(""),
  ).toBe(text);
  expect(Math.max(...parts.map((part) => Buffer.byteLength(formatLines(part))))).toBeLessThanOrEqual(64);
});

test("the answer's schema is one that strict structured output takes", () => {
  const root = ANSWER_JSON_SCHEMA as { properties: { timeline: { items: { properties: object } } } };
  for (const object of [root, root.properties.timeline.items])
    expect(object).toMatchObject({
      type: "object",
      additionalProperties: false,
      required: Object.keys(object.properties),
    });
  expect(root).toMatchObject({ properties: { risk_level: { enum: ["low", "medium", "high", "critical"] } } });
});
