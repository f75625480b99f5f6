import { z } from "zod";

export const histogramSchema = z.object({
  start: z.number().describe("When the first bucket starts, in milliseconds since 1970"),
  width: z.number().describe("Of each bucket, in milliseconds"),
  counts: z.array(z.int()),
  failures: z.array(z.int()).describe("How many of each count are failures"),
  capped: z.boolean().describe("There were too many matches to count: the oldest are left out"),
});

export type Histogram = z.output<typeof histogramSchema>;

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const ROUND_WIDTHS = [
  ...[1, 5, 10, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364, 1456].map((count) => count * DAY),
];

/** The narrowest round width that cuts a span of time into no more than `most` parts. */
export function roundWidth(spanMs: number, most: number): number {
  return ROUND_WIDTHS.find((width) => spanMs / width <= most) ?? ROUND_WIDTHS.at(-1)!;
}
