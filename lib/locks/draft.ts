/** New locks, as the page, the command line and the API ask for them. */
import { quote } from "@/lib/resources/diagnostic";
import { parseDuration } from "@/lib/resources/duration";
import type { LockTarget } from "@/lib/resources/lock";
import { timestamp } from "@/lib/resources/schema";

/** At most one of the two. Neither, or a TTL of zero, means no expiry. */
export interface Expiry {
  /** A duration as Go writes it, such as `90m`. */
  ttl?: string;
  /** RFC 3339. */
  expires?: string;
}

export interface LockDraft extends Expiry {
  /** A lock is made for each. */
  targets: LockTarget[];
  message?: string;
}

function durationProblem(ttl: string): string {
  const unit = /\d(d|w|mo|y)(?![a-z])/.exec(ttl)?.[1];
  const cause = unit ? `unknown unit "${unit}" in duration` : "invalid duration";
  return `time: ${cause} ${quote(ttl)}; write hours, minutes or seconds, such as 72h or 1h30m`;
}

/** The value of `spec.expires`, where a TTL counts from `fromMs`; or what is wrong, in `tctl`'s words. */
export function resolveExpiry({ ttl, expires }: Expiry, fromMs: number): { expires?: string; problem?: string } {
  const ttlMs = ttl === undefined ? 0 : parseDuration(ttl, "go");
  if (ttlMs === undefined) return { problem: durationProblem(ttl ?? "") };
  if (ttlMs !== 0 && expires !== undefined) return { problem: "use only one of --expires and --ttl" };
  const time = ttlMs === 0 ? expires : new Date(Math.ceil(fromMs + ttlMs)).toISOString();
  if (time === undefined || timestamp.safeParse(time).success) return { expires: time };
  return { problem: `cannot parse ${quote(time)} as a time; write one such as 2030-01-31T12:00:00Z` };
}
