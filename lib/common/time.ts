export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** Past this a timer fires at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Doubles with each earlier failure. It is partly random, so that those who failed together do not return together. */
export function backOffMs(failures: number, { firstMs, longestMs }: { firstMs: number; longestMs: number }): number {
  return Math.min(firstMs * 2 ** failures, longestMs) * (0.5 + Math.random() / 2);
}

export function isoTime(ms: number | undefined): string | undefined {
  return ms === undefined ? undefined : new Date(ms).toISOString();
}
