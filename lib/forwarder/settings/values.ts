/** Readers of one setting's value: text from a flag or a variable, or a value of TOML's. */
import { parseTimestamp } from "@/lib/audit/event";
import { isBareOrigin, parseWebAddress } from "@/lib/common/urls";
import { parseDuration } from "@/lib/resources/duration";

export interface ValueType<T> {
  /** Stands for the value in help. A switch has none. */
  placeholder?: string;
  expected: string;
  /** Undefined if the value is not of this type. */
  read(value: unknown): T | undefined;
}

/** As a flag would have it. TOML's tables, in a list too, cannot be made into text. */
function spelt(value: unknown): string {
  return typeof value === "object" ? "" : String(value);
}

export const path: ValueType<string> = {
  placeholder: "path",
  expected: "a path",
  read: (value) => (typeof value === "string" ? value : undefined),
};

export const toggle: ValueType<boolean> = {
  expected: "true or false",
  read(value) {
    if (/^(true|yes|1)$/i.test(spelt(value))) return true;
    return /^(false|no|0)$/i.test(spelt(value)) ? false : undefined;
  },
};

export function wholeNumber(least: number, most: number): ValueType<number> {
  return {
    placeholder: "n",
    expected: `a whole number from ${least} to ${most}`,
    read: (value) =>
      /^-?\d+$/.test(spelt(value)) && Number(value) >= least && Number(value) <= most ? Number(value) : undefined,
  };
}

export function duration(leastMs: number): ValueType<number> {
  return {
    placeholder: "duration",
    expected: `a duration with its unit, such as "90s" or "24h"${leastMs > 0 ? `, of at least ${leastMs}ms` : ""}`,
    read(value) {
      const ms = parseDuration(spelt(value));
      return ms !== undefined && ms >= leastMs ? Math.round(ms) : undefined;
    },
  };
}

export const names: ValueType<string[]> = {
  placeholder: "a,b",
  expected: "names with commas between them, or an array of names",
  read(value) {
    const items: unknown[] = [value].flat();
    if (!items.every((item) => typeof item === "string")) return undefined;
    return items.flatMap((item) => item.split(",").map((name) => name.trim())).filter(Boolean);
  },
};

export const instant: ValueType<number> = {
  placeholder: "time",
  expected: "an RFC 3339 time, such as 2030-01-31T12:00:00Z",
  read: (value) => parseTimestamp(value instanceof Date ? value.toISOString() : value),
};

export const httpUrl: ValueType<string> = {
  placeholder: "url",
  expected: "an http or https URL",
  read: (value) =>
    typeof value === "string" && /^https?:\/\//i.test(value) && URL.canParse(value) ? value : undefined,
};

/** Gives an origin. */
export const address: ValueType<string> = {
  placeholder: "addr",
  expected: "host:port, or a URL without a path",
  read(value) {
    const url = typeof value === "string" ? parseWebAddress(value) : undefined;
    return url && isBareOrigin(url) ? url.origin : undefined;
  },
};
