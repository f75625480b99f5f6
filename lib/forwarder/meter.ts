const SPAN_SECONDS = 60;

/** Counts deliveries, in all and over the last minute. */
export class Meter {
  total = 0;
  readonly #startedAtMs = Date.now();
  readonly #bySecond = new Map<number, number>();

  add(count: number): void {
    const second = Math.floor(Date.now() / 1000);
    this.total += count;
    this.#bySecond.set(second, (this.#bySecond.get(second) ?? 0) + count);
    this.#forgetOld();
  }

  perSecond(): number {
    this.#forgetOld();
    const seconds = Math.min(SPAN_SECONDS, Math.max(1, (Date.now() - this.#startedAtMs) / 1000));
    return [...this.#bySecond.values()].reduce((sum, count) => sum + count, 0) / seconds;
  }

  #forgetOld(): void {
    for (const second of this.#bySecond.keys()) {
      if (second > Date.now() / 1000 - SPAN_SECONDS) return;
      this.#bySecond.delete(second);
    }
  }
}
