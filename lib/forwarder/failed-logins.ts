import { digestOf, timeOf, type LoggedEvent } from "./event";
import type { Settings } from "./settings/table";

export type LockRule = Pick<Settings, "lock-failed-attempts-count" | "lock-period" | "lock-for">;

export interface Tally {
  /** By time. The id keeps an event that is read again after a crash from counting twice. */
  failures: { atMs: number; id: string }[];
  /** The time of the failure behind the latest lock. */
  lockedAtMs?: number;
}

export interface DueLock {
  user: string;
  /** Absent for a lock without an end. */
  expiresAtMs?: number;
}

const MOST_USERS = 10_000;
/** Kept for each user beyond the count itself, for failures that arrive out of order. */
const SPARE_FAILURES = 20;

export function isFailedLogin({ fields }: LoggedEvent): boolean {
  const { event, success, user } = fields;
  return event === "user.login" && success !== true && typeof user === "string" && user !== "";
}

/** Counts failed logins for each user, by the events' own times. */
export class FailedLogins {
  constructor(
    private readonly rule: LockRule,
    /** The user who failed last comes last. */
    readonly tallies = new Map<string, Tally>(),
  ) {}

  /** The lock that this failure calls for, unless that would be over already. */
  count(event: LoggedEvent, nowMs: number): DueLock | undefined {
    const user = event.fields.user as string;
    const tally = this.#tallyOf(user);
    const failure = { atMs: timeOf(event) ?? nowMs, id: digestOf(event.json) };
    if (tally.failures.some(({ id }) => id === failure.id)) return undefined;

    const index = tally.failures.findLastIndex(({ atMs }) => atMs <= failure.atMs) + 1;
    tally.failures.splice(index, 0, failure);
    const lastMs = this.#endOfRun(tally, index);
    if (tally.failures.length > this.rule["lock-failed-attempts-count"] + SPARE_FAILURES) tally.failures.shift();

    if (lastMs === undefined) return undefined;
    // A clock that runs ahead must not lengthen the lock, nor a late event shorten it.
    const lockedAtMs = Math.min(lastMs, nowMs);
    if (lockedAtMs < (tally.lockedAtMs ?? -Infinity)) return undefined;
    tally.lockedAtMs = lockedAtMs;
    if (this.rule["lock-for"] === 0) return { user };
    const expiresAtMs = lockedAtMs + this.rule["lock-for"];
    return expiresAtMs > nowMs ? { user, expiresAtMs } : undefined;
  }

  /** When the latest run ends that holds the failure at `index`, is long enough and fits into the period. */
  #endOfRun({ failures }: Tally, index: number): number | undefined {
    const { "lock-failed-attempts-count": count, "lock-period": periodMs } = this.rule;
    for (let last = Math.min(index + count, failures.length) - 1; last >= Math.max(index, count - 1); last--) {
      const { atMs } = failures[last]!;
      if (atMs - failures[last - count + 1]!.atMs <= periodMs) return atMs;
    }
  }

  #tallyOf(user: string): Tally {
    const tally = this.tallies.get(user) ?? { failures: [] };
    this.tallies.delete(user);
    this.tallies.set(user, tally);
    if (this.tallies.size > MOST_USERS) this.tallies.delete(this.tallies.keys().next().value!);
    return tally;
  }
}
