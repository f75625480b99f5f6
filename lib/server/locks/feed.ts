/**
 * Follows the store's history, whose ids rise in the order of commits, and tells this process of each change to the
 * locks. So it misses no writer and no way of writing. Signals only make it look sooner than its next poll.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { LockSubject } from "@/lib/locks/match";
import { parseJson } from "@/lib/resources/json";
import type { ServiceError } from "@/lib/server/errors";
import { logFault } from "@/lib/server/log";
import { holdsMark, newestMark, type Mark } from "@/lib/server/resources/history-mark";
import { perStore } from "@/lib/server/store/per-store";
import type { Reader, Store } from "@/lib/server/store/store";
import { lockedOut, locksOn } from "./in-force";
import { sweepByBothClocks } from "./sweep";
import { LockView, VIEWED_KINDS, type LockChange, type Version } from "./view";

const POLL_MS = 1000;

/** A feed that has not heard from its store for this long vouches for nothing. */
const CURRENT_FOR_MS = 5000;

/** Node writes to sockets between turns, so without pauses the first watcher would wait for the last. */
const SUBSCRIBERS_PER_TURN = 25;

type Subscriber = (changes: readonly LockChange[]) => void;

async function allVersions({ db }: Reader): Promise<Version[]> {
  const select = { kind: true, name: true, body: true };
  const rows = await db.resource.findMany({ where: { kind: { in: VIEWED_KINDS } }, select });
  return rows.map(({ kind, name, body }) => ({ kind, name, value: parseJson(body) }));
}

async function versionsBetween({ db }: Reader, after: number, last: number): Promise<Version[]> {
  const rows = await db.resourceVersion.findMany({
    // Said the plain way, SQLite would choose the index on the kind and walk every lock's history.
    where: { id: { gt: after, lte: last }, NOT: { kind: { notIn: VIEWED_KINDS } } },
    select: { kind: true, name: true, action: true, body: true },
    orderBy: { id: "asc" },
  });
  return rows.map(({ kind, name, action, body }) => ({
    kind,
    name,
    value: action === "deleted" ? undefined : parseJson(body),
  }));
}

export class LockFeed {
  readonly view = new LockView();
  /** A new array with each change to the view, and so a key for whatever is made from it. */
  lastChanges: readonly LockChange[] = [];
  readonly #store: Store;
  readonly #subscribers = new Set<Subscriber>();
  /** The last entry of the history that the view reflects, and the wall clock's time then. */
  #seen?: Mark & { at: number };
  #currentUntil = 0;
  #failing = false;
  #sweeping?: Promise<void>;
  #running: Promise<void> = Promise.resolve();
  #waiting?: Promise<void>;
  #timer?: NodeJS.Timeout;

  constructor(store: Store) {
    this.#store = store;
    for (const kind of VIEWED_KINDS) store.listen(kind, () => this.#wake());
    this.#poll();
  }

  /** `behind` is a feed that is still waiting for its store, and `lost` one whose store has been failing. */
  get health(): "current" | "behind" | "lost" {
    if (performance.now() < this.#currentUntil) return "current";
    return this.#failing ? "lost" : "behind";
  }

  /** The view has already changed when a subscriber hears of it. Returns the way to stop. */
  subscribe(subscriber: Subscriber): () => void {
    this.#subscribers.add(subscriber);
    return () => this.#subscribers.delete(subscriber);
  }

  /** Resolves once the view holds all that was committed before the call. */
  catchUp(): Promise<void> {
    if (!this.#waiting) {
      this.#waiting = this.#running.then(() => {
        this.#waiting = undefined;
        return this.#read();
      });
      this.#running = this.#waiting.catch((error: unknown) => this.#report(error)).then(() => this.#schedule());
    }
    return this.#waiting;
  }

  #wake(): void {
    // A failure is reported once for all who wait.
    if (!this.#store.closing.aborted) this.catchUp().catch(() => {});
  }

  #poll(): void {
    if (this.#store.closing.aborted) return;
    this.#wake();
    this.#sweeping ??= sweepByBothClocks(this.#store)
      .catch((error: unknown) => this.#report(error))
      .finally(() => (this.#sweeping = undefined));
  }

  #schedule(): void {
    const untilNextEnd = this.#failing ? Infinity : this.view.nextEnd - Date.now();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#poll(), Math.max(1, Math.min(POLL_MS, untilNextEnd))).unref();
  }

  #report(error: unknown): void {
    if (!this.#failing && !this.#store.closing.aborted) logFault(error);
    this.#failing = true;
  }

  async #read(): Promise<void> {
    const [store, seen, started] = [this.#store, this.#seen, performance.now()];
    const { id, revision } = await newestMark(store);
    // A store that was put back from a backup, or a clock that was set back, can bring locks back without a write.
    const afresh = !seen || Date.now() < seen.at || (revision !== seen.revision && !(await holdsMark(store, seen)));
    const versions = afresh ? await allVersions(store) : id > seen.id ? await versionsBetween(store, seen.id, id) : [];

    const now = Date.now();
    const applied = afresh ? this.view.replace(versions, now) : this.view.apply(versions, now);
    const changes = [...applied, ...this.view.expire(now)];
    this.#seen = { id, revision, at: now };
    this.#currentUntil = started + CURRENT_FOR_MS;
    this.#failing = false;
    if (changes.length > 0) await this.#publish(changes);
  }

  async #publish(changes: readonly LockChange[]): Promise<void> {
    this.lastChanges = changes;
    // Whoever subscribes meanwhile starts from a view that has these changes.
    for (const [count, subscriber] of [...this.#subscribers].entries()) {
      if (count > 0 && count % SUBSCRIBERS_PER_TURN === 0) await nextTurn();
      try {
        if (this.#subscribers.has(subscriber)) subscriber(changes);
      } catch (error) {
        // The others must still hear of the lock.
        logFault(error);
      }
    }
  }
}

/** The store's feed, which runs from the first call until the store closes. */
export const lockFeed = perStore("lockFeed", (store) => new LockFeed(store));

/** Calls back once, as soon as a lock is in force on the subject. Returns the way to stop waiting. */
export function onLocked(store: Store, subject: LockSubject, callback: (refusal: ServiceError) => void): () => void {
  const feed = lockFeed(store);
  let waiting = true;
  const stop = (): void => {
    waiting = false;
    unsubscribe();
  };
  const look = async (): Promise<void> => {
    const seen = feed.view.index.find(subject);
    if (seen.length === 0) return;
    // The view may be a moment behind a removal, so the store has the last word unless it cannot be reached.
    const [lock] = await locksOn(store, subject).catch(() => seen);
    if (!lock || !waiting) return;
    stop();
    callback(lockedOut(lock));
  };
  const unsubscribe = feed.subscribe(() => void look().catch(logFault));
  look().catch(logFault);
  return stop;
}
