export { countOf, formatCount } from "@/lib/resources/count";

/** "2026-03-01 14:05:09 UTC". */
export function formatUtc(time: Date): string {
  return time
    .toISOString()
    .replace("T", " ")
    .replace(/\.\d+Z$/, " UTC");
}

const UNITS: [Intl.RelativeTimeFormatUnit, seconds: number][] = [
  ["year", 365 * 86_400],
  ["month", 30 * 86_400],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];
const relative = new Intl.RelativeTimeFormat("en-US");

/** "3 minutes ago", "in 2 days". */
export function formatRelative(time: Date, nowMs: number): string {
  const seconds = (time.getTime() - nowMs) / 1000;
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= size) ?? [];
  if (unit && size) return relative.format(Math.trunc(seconds / size), unit);
  // A few seconds ahead is a clock that differs, not the future.
  return seconds > 15 ? "in under a minute" : "just now";
}
