/** Requests that are still under way, each of which is cut off when its sender could no longer start it. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Actor, Context } from "@/lib/server/context";
import { isServiceError, type ServiceError } from "@/lib/server/errors";
import { onLocked } from "@/lib/server/locks/feed";
import { lockSubjectOf } from "@/lib/server/locks/in-force";
import { logFault } from "@/lib/server/log";
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import { reauthenticate } from "./authenticate";
import { ACCESS_CHANGED } from "./credentials";

/** For what no signal announces, such as a token running out. */
const REVIEW_EVERY_MS = 15_000;

export interface OpenRequest {
  /** The sender is locked, or their session or token has ended. */
  cut(refusal: ServiceError): void;
  /** The sender may go on, with other roles or traits than they had. */
  rightsChanged(): void;
}

/** The open requests of one session or token. */
interface Sender {
  actor: Actor;
  requests: Set<OpenRequest>;
  stopWatchingLocks(): void;
}

class OpenRequests {
  readonly #store: Store;
  readonly #senders = new Map<string | undefined, Sender>();
  #reviews: Promise<void> = Promise.resolve();
  #reviewWaiting = false;

  constructor(store: Store) {
    this.#store = store;
    for (const topic of [ACCESS_CHANGED, "role", "user"]) store.listen(topic, () => this.#reviewSoon());
    const timer = setInterval(() => this.#reviewSoon(), REVIEW_EVERY_MS).unref();
    store.closing.addEventListener("abort", () => clearInterval(timer));
  }

  add(actor: Actor, request: OpenRequest): () => void {
    let sender = this.#senders.get(actor.credentialId);
    if (sender) this.#update(sender, actor);
    else this.#senders.set(actor.credentialId, (sender = this.#newSender(actor)));
    sender.requests.add(request);
    return () => {
      if (sender.requests.delete(request) && sender.requests.size === 0) this.#forget(sender);
    };
  }

  #newSender(actor: Actor): Sender {
    const sender: Sender = { actor, requests: new Set(), stopWatchingLocks() {} };
    this.#watchLocks(sender);
    return sender;
  }

  #watchLocks(sender: Sender): void {
    sender.stopWatchingLocks();
    sender.stopWatchingLocks = onLocked(this.#store, lockSubjectOf(sender.actor), (refusal) =>
      this.#cut(sender, refusal),
    );
  }

  #forget(sender: Sender): void {
    sender.stopWatchingLocks();
    this.#senders.delete(sender.actor.credentialId);
  }

  #update(sender: Sender, actor: Actor): void {
    if (isDeepStrictEqual([actor.roles, actor.traits], [sender.actor.roles, sender.actor.traits])) return;
    sender.actor = actor;
    this.#watchLocks(sender);
    for (const request of [...sender.requests]) queueMicrotask(() => request.rightsChanged());
  }

  #cut(sender: Sender, refusal: ServiceError): void {
    const requests = [...sender.requests];
    if (requests.length === 0) return;
    sender.requests.clear();
    this.#forget(sender);
    for (const request of requests) request.cut(refusal);
    if (refusal.code !== "locked") return;
    const event = { ...EVENTS.clientDisconnected, reason: refusal.message };
    this.#store.write((tx) => recordEvents(tx, sender.actor, [event])).catch(logFault);
  }

  #reviewSoon(): void {
    if (this.#reviewWaiting) return;
    this.#reviewWaiting = true;
    this.#reviews = this.#reviews.then(async () => {
      this.#reviewWaiting = false;
      for (const sender of [...this.#senders.values()]) {
        // SQLite answers without a turn of the event loop, so other requests would not get one.
        await nextTurn();
        await this.#review(sender);
      }
    });
  }

  async #review(sender: Sender): Promise<void> {
    const store = this.#store;
    try {
      const { actor } = await reauthenticate({ store, actor: sender.actor });
      if (sender.requests.size > 0) this.#update(sender, actor);
    } catch (error) {
      if (isServiceError(error)) this.#cut(sender, error);
      else if (!store.closing.aborted) logFault(error);
    }
  }
}

const openRequests = perStore("openRequests", (store) => new OpenRequests(store));

/** Keeps an eye on a request until the function that it returns is called. */
export function trackRequest({ store, actor }: Context, request: OpenRequest): () => void {
  return openRequests(store).add(actor, request);
}
