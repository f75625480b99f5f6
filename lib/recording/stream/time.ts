/** Go's zero time, which stands for "not set". */
export const UNSET_TIME = "0001-01-01T00:00:00Z";
const FIRST_SECOND = -62135596800;
const LAST_SECOND = 253402300799;

let lastSeconds = NaN;
let lastPrefix = "";

/** RFC 3339 in UTC without trailing zeros, as Go prints it. */
export function formatTime(seconds: number, nanoseconds: number): string {
  if (seconds < FIRST_SECOND || seconds > LAST_SECOND || nanoseconds < 0 || nanoseconds > 999_999_999)
    return UNSET_TIME;
  // Events come in runs within one second, and formatting a date is most of the cost of a print event.
  if (seconds !== lastSeconds)
    [lastSeconds, lastPrefix] = [seconds, new Date(seconds * 1000).toISOString().slice(0, 19)];
  if (nanoseconds === 0) return `${lastPrefix}Z`;
  let digits = 9;
  for (; nanoseconds % 10 === 0; digits--) nanoseconds /= 10;
  return `${lastPrefix}.${String(nanoseconds).padStart(digits, "0")}Z`;
}

export function parseTime(text: string): { seconds: number; nanoseconds: number } {
  const fraction = /\.(\d+)/.exec(text);
  const ms = Date.parse(fraction ? text.replace(fraction[0], "") : text);
  if (Number.isNaN(ms)) return { seconds: FIRST_SECOND, nanoseconds: 0 };
  return { seconds: ms / 1000, nanoseconds: Number((fraction?.[1] ?? "").slice(0, 9).padEnd(9, "0")) };
}
