/** Times are in milliseconds. */
export interface Histogram {
  start: number;
  width: number;
  counts: number[];
  failures: number[];
  /** There were too many matches to count: the oldest are left out. */
  capped: boolean;
}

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
