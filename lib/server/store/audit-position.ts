/** An event's position is its time in milliseconds, followed by 20 bits that count events within the millisecond. */
export const COUNTER_BITS = 20n;

/** In the year 2248. Events from before 1970 or after this are kept as they are, and sort at either end. */
const LAST_MS = 2 ** 43 - 2 ** 20;

export function firstPositionAt(ms: number): bigint {
  return BigInt(Math.min(Math.max(Math.floor(ms), 0), LAST_MS)) << COUNTER_BITS;
}

export function lastPositionAt(ms: number): bigint {
  return firstPositionAt(ms) + (1n << COUNTER_BITS) - 1n;
}

export function timeAt(position: bigint): number {
  return Number(position >> COUNTER_BITS);
}
