/**
 * Gets events to one URL. A 400 alone does not tell a bad event from a collector that refuses everything. So a refused
 * event is held while the next ones are tried, and is set aside only if it is refused again after another was taken.
 */
import { publicUrl, type Collector, type Refusal } from "./collector";
import type { LoggedEvent } from "./event";
import type { Health } from "./health";
import type { Settings } from "./settings/table";
import type { SetAside } from "./state/set-aside";

/** Each time so many more have been refused in a row, it waits as in an outage. */
const REFUSALS_PER_PAUSE = 25;
const MOST_HELD = { events: 10_000, characters: 2 ** 26 };
const LEAST_LEARNED_BYTES = 2 ** 14;

export interface Outlet {
  settings: Settings;
  collector: Pick<Collector, "post" | "urlOf">;
  setAside: SetAside;
  health: Health;
  onDelivered(count: number): void;
}

export class Delivery {
  /** Whether the collector has taken an event since one was last set aside with none after it. */
  isProven: boolean;
  readonly #outlet: Outlet;
  readonly #sid: string | undefined;
  readonly #url: string;
  readonly #mostEvents: number;
  #mostBytes: number;
  #held: { event: LoggedEvent; refusal: Refusal }[] = [];
  #pauses = 0;

  constructor(outlet: Outlet, { sid, isProven = false }: { sid?: string; isProven?: boolean }) {
    this.isProven = isProven;
    this.#outlet = outlet;
    this.#sid = sid;
    this.#url = outlet.collector.urlOf(sid);
    this.#mostEvents = Math.max(1, outlet.settings["fluentd-batch"]);
    this.#mostBytes = outlet.settings["fluentd-batch-bytes"];
  }

  /** While there is one, the position must stay where it is. */
  get firstHeld(): LoggedEvent | undefined {
    return this.#held[0]?.event;
  }

  /** Each is what fits into one request. One event always does. */
  *batchesOf<T extends LoggedEvent>(events: readonly T[]): Generator<T[]> {
    let batch: T[] = [];
    let bytes = 1;
    for (const event of events) {
      const size = Buffer.byteLength(event.json) + 1;
      if (batch.length >= this.#mostEvents || (batch.length > 0 && bytes + size > this.#mostBytes)) {
        yield batch;
        [batch, bytes] = [[], 1];
      }
      batch.push(event);
      bytes += size;
    }
    if (batch.length > 0) yield batch;
  }

  /** Returns when each event is delivered, set aside or held. */
  async send(batch: readonly LoggedEvent[]): Promise<void> {
    const refusal = await this.#post(batch);
    if (!refusal) return this.#judgeHeld();
    if (batch.length === 1) return this.#hold(batch[0]!, refusal);
    const half = batch.length >> 1;
    await this.send(batch.slice(0, half));
    await this.send(batch.slice(half));
  }

  /**
   * For when no later event can speak for the collector. An empty array does instead, but only once, as a collector
   * may take that and still refuse every real event.
   */
  async settle(): Promise<void> {
    if (this.#held.length === 0) return;
    const isPlausible = this.isProven || this.#held.every(({ refusal }) => refusal.status === 413);
    if (isPlausible && this.#held.length < REFUSALS_PER_PAUSE && !(await this.#post([]))) {
      this.isProven = false;
      await this.#judgeHeld();
    } else await this.#waitAndRetry();
  }

  async #post(events: readonly LoggedEvent[]): Promise<Refusal | undefined> {
    const { collector, health, onDelivered } = this.#outlet;
    const joined = events.map(({ json }) => json).join(",");
    const body = this.#mostEvents > 1 || events.length === 0 ? `[${joined}]` : joined;
    const shown = publicUrl(this.#url);
    const refusal = await health.insist(`send to ${shown}`, () => collector.post(this.#url, body));
    health.log("debug", `${events.length} to ${shown}: ${refusal?.reason ?? "taken"}`);
    if (refusal?.status === 413) {
      this.#mostBytes = Math.min(this.#mostBytes, Math.max(LEAST_LEARNED_BYTES, body.length >> 1));
    } else if (!refusal && events.length > 0) {
      this.isProven = true;
      onDelivered(events.length);
    }
    return refusal;
  }

  async #hold(event: LoggedEvent, refusal: Refusal): Promise<void> {
    if (this.#held.push({ event, refusal }) % REFUSALS_PER_PAUSE !== 0) return;
    do await this.#waitAndRetry();
    while (this.#isFull());
  }

  #isFull(): boolean {
    const characters = this.#held.reduce((sum, { event }) => sum + event.json.length, 0);
    return this.#held.length >= MOST_HELD.events || characters >= MOST_HELD.characters;
  }

  async #waitAndRetry(): Promise<void> {
    const { health } = this.#outlet;
    const { event, refusal } = this.#held[0]!;
    health.raise(this, `${publicUrl(this.#url)} refuses every event, so none is set aside: ${refusal.reason}`);
    await health.backOff(this.#pauses++);
    if (!(await this.#post([event]))) await this.#startOver(this.#release().slice(1));
  }

  /** The collector has just taken something, so what it refuses now is at fault itself. */
  async #judgeHeld(): Promise<void> {
    const { setAside, health } = this.#outlet;
    const events = this.#release();
    for (const [index, event] of events.entries()) {
      const refusal = await this.#post([event]);
      if (!refusal) return this.#startOver(events.slice(index + 1));
      const path = setAside.add(event, refusal.reason, this.#sid);
      health.log("warning", `the collector refuses an event (${refusal.reason}), which is set aside as ${path}`);
    }
  }

  /** For events that were refused in what has turned out to be an outage. */
  async #startOver(events: readonly LoggedEvent[]): Promise<void> {
    for (const batch of this.batchesOf(events)) await this.send(batch);
  }

  #release(): LoggedEvent[] {
    this.#outlet.health.clear(this);
    this.#pauses = 0;
    return this.#held.splice(0).map(({ event }) => event);
  }
}
