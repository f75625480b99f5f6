import type { Lock } from "@/lib/resources/lock";

/** How Go writes a time that was never set. */
const ZERO_TIME = Date.parse("0001-01-01T00:00:00Z");

/** Epoch milliseconds, or undefined for a time that is unset. Finer digits round up, so that no lock ends early. */
export function instantOf(time: string | undefined): number | undefined {
  if (time === undefined) return undefined;
  const ms = Date.parse(time);
  return ms === ZERO_TIME ? undefined : ms + Number(/\.\d{3}\d*[1-9]/.test(time));
}

/** The first instant at which the lock is over, or Infinity. A lock whose record runs out is over too. */
export function endOf({ metadata, spec }: Lock): number {
  return Math.min(instantOf(spec.expires) ?? Infinity, instantOf(metadata.expires) ?? Infinity);
}

export function isInForce(lock: Lock, now: number = Date.now()): boolean {
  return now < endOf(lock);
}

/** The lock that lasts longest comes first. It is the one to report, since it says when the wait is over. */
export function longestFirst(first: Lock, second: Lock): number {
  const [one, other] = [endOf(first), endOf(second)];
  if (one !== other) return one > other ? -1 : 1;
  return first.metadata.name < second.metadata.name ? -1 : 1;
}
