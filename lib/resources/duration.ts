/**
 * Resources use Teleport's dialect, which adds `d`, `mo`, `y` and `never` to Go's. `tctl` flags use Go's. Libraries take
 * spellings that both refuse, and a cluster would then refuse a role that passed here.
 */
export type DurationDialect = "teleport" | "go";

const MICROSECOND = 1000n;
const MILLISECOND = 1000n * MICROSECOND;
const SECOND = 1000n * MILLISECOND;
const MINUTE = 60n * SECOND;
const HOUR = 60n * MINUTE;
const DAY = 24n * HOUR;
const LONGEST = 2n ** 63n - 1n;

const GO_UNITS = new Map([
  ["ns", 1n],
  ["us", MICROSECOND],
  ["\u00b5s", MICROSECOND],
  ["\u03bcs", MICROSECOND],
  ["ms", MILLISECOND],
  ["s", SECOND],
  ["m", MINUTE],
  ["h", HOUR],
]);
const TELEPORT_UNITS = new Map([...GO_UNITS, ["d", DAY], ["mo", 30n * DAY], ["y", 365n * DAY]]);

/** Milliseconds, with a fraction for finer units, or undefined when the text is no duration. */
export function parseDuration(text: string, dialect: DurationDialect = "teleport"): number | undefined {
  if (dialect === "teleport" && text === "never") return 0;
  const units = dialect === "go" ? GO_UNITS : TELEPORT_UNITS;
  const unsigned = text.replace(/^[-+]/, "");
  if (unsigned === "0") return 0;

  const term = /(\d{0,30})(?:\.(\d{0,30}))?([^\d.]+)/y;
  let nanoseconds = 0n;
  do {
    const [, whole = "", fraction = "", unitName = ""] = term.exec(unsigned) ?? [];
    const unit = units.get(unitName);
    if (unit === undefined || whole + fraction === "") return undefined;
    nanoseconds += (BigInt(whole + fraction) * unit) / 10n ** BigInt(fraction.length);
    if (nanoseconds > LONGEST) return undefined;
  } while (term.lastIndex < unsigned.length);

  if (text.startsWith("-")) nanoseconds = -nanoseconds;
  return Number(nanoseconds / MILLISECOND) + Number(nanoseconds % MILLISECOND) / 1e6;
}

/** As Go and `tctl get` print it: `30h0m0s`, `1.5s`, `0s`. Both dialects read this back. */
export function formatDuration(ms: number): string {
  if (ms < 0) return `-${formatDuration(-ms)}`;
  const nanoseconds = BigInt(Math.trunc(ms)) * MILLISECOND + BigInt(Math.round((ms % 1) * 1e6));
  if (nanoseconds === 0n) return "0s";
  if (nanoseconds < MICROSECOND) return `${nanoseconds}ns`;
  if (nanoseconds < MILLISECOND) return `${decimal(nanoseconds, MICROSECOND)}\u00b5s`;
  if (nanoseconds < SECOND) return `${decimal(nanoseconds, MILLISECOND)}ms`;
  const hours = nanoseconds >= HOUR ? `${nanoseconds / HOUR}h` : "";
  const minutes = nanoseconds >= MINUTE ? `${(nanoseconds % HOUR) / MINUTE}m` : "";
  return `${hours}${minutes}${decimal(nanoseconds % MINUTE, SECOND)}s`;
}

function decimal(nanoseconds: bigint, unit: bigint): string {
  const fraction = String(unit + (nanoseconds % unit))
    .slice(1)
    .replace(/0+$/, "");
  return `${nanoseconds / unit}${fraction && `.${fraction}`}`;
}
