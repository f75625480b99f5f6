import { setTimeout as sleep } from "node:timers/promises";
import { ApiClient, ApiError } from "@/lib/client/api-client";
import { backOffMs } from "@/lib/common/time";
import { isInForce } from "@/lib/locks/expiry";
import { LockIndex, rolesOf, type LockSubject } from "@/lib/locks/match";
import { inForceMessage, STALE_MESSAGE } from "@/lib/locks/message";
import { modeFor, type LockingModes } from "@/lib/locks/mode";
import type { WatchEvent, WatchEvents } from "@/lib/locks/watch-events";
import type { Lock } from "@/lib/resources/lock";
import { followStream, USUAL_SILENCE_MS } from "./connection";
import { checkSubject, checkWatcherOptions } from "./validate";
import type { LockChange, Refusal, Verdict, WatcherOptions, WatcherStatus } from "./types";

/** Teleport's own. */
const STALE_AFTER_MS = 5 * 60_000;
const BACK_OFF = { firstMs: 100, longestMs: 3000 };

interface Guard {
  subject: LockSubject;
  onRefused(refusal: Refusal): void;
}

/** What a callback throws is the program's uncaught error, and no reason to lose the stream. */
function callOut(callback: () => void): void {
  try {
    callback();
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}

/** A local view of a console's locks, which keeps itself current until it is closed. */
export class LockWatcher {
  /** Settles with the first attempt to connect. If that fails, the watcher goes on trying all the same. */
  readonly ready: Promise<void>;

  readonly #options: WatcherOptions;
  readonly #closed = new AbortController();
  readonly #guards = new Set<Guard>();
  readonly #index = new LockIndex();
  #modes: LockingModes;
  #self?: WatchEvents["snapshot"]["self"];
  /** The message of the lock on a `self` watcher's own token, which keeps it from connecting. */
  #ownLock?: string;
  /** Add it to this machine's clock to get the console's. */
  #clockOffsetMs = 0;
  #status: WatcherStatus = "connecting";
  #heardAt = 0;
  #staleTimer?: NodeJS.Timeout;

  constructor(options: WatcherOptions) {
    checkWatcherOptions(options);
    this.#options = options;
    this.#modes = { cluster: options.initialMode ?? "strict", roles: {} };
    const client = new ApiClient({ addr: options.addr, token: options.token.trim() });
    this.ready = new Promise((resolve, reject) => void this.#run(client, resolve, reject));
    this.ready.catch(() => {});
  }

  get status(): WatcherStatus {
    return this.#status;
  }

  /** The locks in force, as last heard. */
  locks(): Lock[] {
    const now = this.#now();
    return this.#index.all().filter((lock) => isInForce(lock, now));
  }

  /** Answers from memory, at a cost that does not depend on the number of locks. */
  check(given: LockSubject = {}): Verdict {
    checkSubject(given);
    const subject = this.#withSelf(given);
    const [lock] = this.#index.find(subject, this.#now());
    if (lock) return { allowed: false, reason: "locked", message: inForceMessage(lock), lock };
    if (this.#ownLock !== undefined) return { allowed: false, reason: "locked", message: this.#ownLock };
    const reliable = this.#status === "connected" || this.#status === "reconnecting";
    if (reliable || modeFor(rolesOf(subject), this.#modes) === "best_effort") return { allowed: true };
    return { allowed: false, reason: "stale", message: STALE_MESSAGE };
  }

  /** Calls back once, as soon as `check` would refuse the subject. Returns the way to stop guarding it. */
  guard(subject: LockSubject, onRefused: (refusal: Refusal) => void): () => void {
    checkSubject(subject);
    const guard = { subject, onRefused };
    this.#guards.add(guard);
    queueMicrotask(() => this.#enforce([guard]));
    return () => void this.#guards.delete(guard);
  }

  /** Lets the process end. No callback is called afterwards, and the view counts as stale. */
  close(): void {
    this.#status = "closed";
    this.#guards.clear();
    clearTimeout(this.#staleTimer);
    this.#closed.abort();
  }

  #now(): number {
    return Date.now() + this.#clockOffsetMs;
  }

  #withSelf(subject: LockSubject): LockSubject {
    if (!this.#options.self) return subject;
    const { login, server_id } = this.#options.self;
    const both = (first: LockSubject["user"] = [], second: LockSubject["user"] = []): string[] =>
      [first, second].flat();
    return {
      ...subject,
      user: both(subject.user, this.#self?.user),
      roles: both(subject.roles, this.#self?.roles),
      login: both(subject.login, login),
      server_id: both(subject.server_id, server_id),
    };
  }

  async #run(client: ApiClient, connected: () => void, failed: (error: unknown) => void): Promise<void> {
    const { self, silentAfterMs = USUAL_SILENCE_MS } = this.#options;
    const { signal } = this.#closed;
    const query = self && { self: true, login: self.login, server_id: self.server_id };
    let failures = 0;
    const onEvent = (event: WatchEvent): void => {
      if (signal.aborted) return;
      this.#receive(event);
      if (event.type !== "snapshot") return;
      failures = 0;
      connected();
    };
    while (!signal.aborted) {
      await followStream(client, { query, silentAfterMs, signal, onEvent }).catch((error: Error) => {
        if (!signal.aborted) this.#lose(error);
        failed(error);
      });
      await sleep(backOffMs(failures++, BACK_OFF), undefined, { signal }).catch(() => {});
    }
  }

  #receive({ type, data }: WatchEvent): void {
    this.#heardAt = performance.now();
    if (type === "heartbeat" || type === "snapshot") this.#clockOffsetMs = Date.parse(data.time) - Date.now();
    const changes: LockChange[] = [];
    if (type === "snapshot") return this.#startOver(data);
    if (type === "modes") this.#modes = data;
    else if (type === "put") changes.push(...this.#put(data));
    else if (type === "delete") changes.push(...this.#delete(data.name));
    this.#announce(changes);
  }

  #startOver({ locks, modes, self }: WatchEvents["snapshot"]): void {
    const kept = new Set(locks.map(({ metadata }) => metadata.name));
    const gone = this.#index.all().filter(({ metadata }) => !kept.has(metadata.name));
    const changes = [
      ...locks.flatMap((lock) => this.#put(lock)),
      ...gone.flatMap((lock) => this.#delete(lock.metadata.name)),
    ];
    [this.#modes, this.#self, this.#ownLock] = [modes, self, undefined];
    clearTimeout(this.#staleTimer);
    this.#setStatus("connected");
    this.#announce(changes);
  }

  #put(lock: Lock): LockChange[] {
    const held = this.#index.get(lock.metadata.name);
    if (held && JSON.stringify(held) === JSON.stringify(lock)) return [];
    this.#index.put(lock);
    return [{ type: "put", lock }];
  }

  #delete(name: string): LockChange[] {
    const lock = this.#index.delete(name);
    return lock ? [{ type: "delete", lock }] : [];
  }

  #lose(error: Error): void {
    const { self, staleAfterMs = STALE_AFTER_MS } = this.#options;
    const code = error instanceof ApiError ? error.code : undefined;
    if (self && code === "locked") this.#ownLock = error.message;
    if (this.#status === "connected") {
      // A silent connection has been failing since its last word.
      const failingForMs = code === "silent" ? performance.now() - this.#heardAt : 0;
      this.#staleTimer = setTimeout(() => this.#setStatus("stale", error), Math.max(0, staleAfterMs - failingForMs));
      this.#setStatus("reconnecting", error);
    } else if (this.#status === "connecting") {
      this.#setStatus("stale", error);
    }
    this.#enforce(this.#guards);
  }

  #setStatus(status: WatcherStatus, cause?: Error): void {
    this.#status = status;
    this.#enforce(this.#guards);
    if (this.#status !== "closed") callOut(() => this.#options.onStatus?.(status, cause));
  }

  #announce(changes: readonly LockChange[]): void {
    this.#enforce(this.#guards);
    for (const change of changes) if (this.#status !== "closed") callOut(() => this.#options.onChange?.(change));
  }

  /** A guard waits for the outcome of the first attempt to connect. */
  #enforce(guards: Iterable<Guard>): void {
    if (this.#status === "connecting") return;
    for (const guard of guards) {
      const verdict = this.check(guard.subject);
      if (!verdict.allowed && this.#guards.delete(guard)) callOut(() => guard.onRefused(verdict));
    }
  }
}

export function watchLocks(options: WatcherOptions): LockWatcher {
  return new LockWatcher(options);
}
