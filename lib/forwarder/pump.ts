import type { Delivery } from "./delivery";
import type { LoggedEvent } from "./event";

export interface Page<Cursor> {
  events: LoggedEvent[];
  next: Cursor;
  /** Whether there is more to be read now. */
  hasMore: boolean;
}

/** Reading from a cursor always gives the same events in the same order, so a count finds a place inside a page. */
export interface Position<Cursor> {
  cursor: Cursor;
  done: number;
}

export interface Stream<Cursor> {
  read(cursor: Cursor): Promise<Page<Cursor>>;
  wants(event: LoggedEvent): boolean;
  /** Both see an event before the position passes it, and so may see it again after a crash. */
  onRead?(events: readonly LoggedEvent[]): void;
  onSent?(events: readonly LoggedEvent[]): void;
  save(position: Position<Cursor>): void;
}

/** Moves a stream's events to the collector in order, and saves the position after each answer. */
export class Pump<Cursor> {
  /** The oldest event that has been read and is not dealt with. */
  oldest: LoggedEvent | undefined;
  readonly #stream: Stream<Cursor>;
  readonly #delivery: Delivery;
  #position: Position<Cursor>;

  constructor(stream: Stream<Cursor>, delivery: Delivery, position: Position<Cursor>) {
    this.#stream = stream;
    this.#delivery = delivery;
    this.#position = position;
  }

  /** Sends all that there is now. False if refused events are still held, and it must be called again. */
  async drain(): Promise<boolean> {
    let reading: Promise<Page<Cursor>> | undefined = this.#stream.read(this.#position.cursor);
    while (reading) {
      const page: Page<Cursor> = await reading;
      // The next page is read while this one is sent. If that fails, it is thrown when its turn comes.
      reading = page.hasMore ? this.#stream.read(page.next) : undefined;
      reading?.catch(() => {});
      await this.#send(page);
    }
    await this.#delivery.settle();
    this.#moveTo(this.#position);
    return this.oldest === undefined;
  }

  async #send({ events, next }: Page<Cursor>): Promise<void> {
    const { cursor, done } = this.#position;
    const wanted = events
      .map((event, index) => ({ ...event, done: index + 1 }))
      .filter((event) => event.done > done && this.#stream.wants(event));
    this.#stream.onRead?.(wanted);
    for (const batch of this.#delivery.batchesOf(wanted)) {
      this.oldest ??= batch[0];
      await this.#delivery.send(batch);
      this.#stream.onSent?.(batch);
      if (batch.at(-1) !== wanted.at(-1)) this.#moveTo({ cursor, done: batch.at(-1)!.done });
    }
    // Pages may be shorter than they were when the position was saved.
    this.#moveTo({ cursor: next, done: Math.max(0, done - events.length) });
  }

  #moveTo(position: Position<Cursor>): void {
    this.#position = position;
    this.oldest = this.#delivery.firstHeld;
    if (!this.oldest) this.#stream.save(position);
  }
}
