import type { Row } from "@/lib/server/store/store";

/**
 * Tells a job whose runner has died from one whose lease only looks lapsed, because the store was away or held up, or
 * because the two machines' clocks differ. A runner that lives renews its lease within the grace.
 */
export class Takeover {
  readonly #graceMs: number;
  /** For each type of job: when each lease was first seen lapsed, on this process's steady clock. */
  readonly #sightings = new Map<string, Map<string, number>>();

  constructor(graceMs: number) {
    this.#graceMs = graceMs;
  }

  /** Of the type's lapsed jobs, those that must be left alone for now. Call it while holding the write lock. */
  spare(type: string, lapsed: readonly Row.Job[]): Row.Job[] {
    const now = performance.now();
    const termOf = ({ lease, runAt }: Row.Job): string => `${lease} ${runAt?.getTime()}`;
    const earlier = this.#sightings.get(type);
    const since = new Map(lapsed.map(termOf).map((term) => [term, earlier?.get(term) ?? now]));
    this.#sightings.set(type, since);
    return lapsed.filter((row) => now - since.get(termOf(row))! < this.#graceMs);
  }

  /** For when the store has failed: nobody could renew a lease then. */
  startOver(): void {
    this.#sightings.clear();
  }
}
