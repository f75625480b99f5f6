import { keysOf, type LockSubject } from "@/lib/locks/match";
import type { LockingModes } from "@/lib/locks/mode";
import type { WatchEvent } from "@/lib/locks/watch-events";
import type { Lock } from "@/lib/resources/lock";
import type { Actor, Context } from "@/lib/server/context";
import { measure } from "@/lib/server/metrics/measure";
import { encodeEvent, eventStream } from "@/lib/server/web/event-stream";
import { requireAllLocks } from "./check";
import { lockFeed, type LockFeed } from "./feed";
import { lockSubjectOf } from "./in-force";
import type { LockChange } from "./view";

export interface WatchOptions {
  heartbeatMs: number;
  /** Only the locks that would stop the actor from opening this session. They would be told of those anyway. */
  self?: Pick<LockSubject, "login" | "server_id">;
}

/** What one kind of watcher is sent. */
interface Audience {
  snapshot(): Uint8Array;
  changes(changes: readonly LockChange[]): Uint8Array;
}

function encode(events: readonly WatchEvent[]): Uint8Array {
  return Buffer.concat(events.map(({ type, data }) => encodeEvent(type, data)));
}

function toEvent(change: LockChange, modes: () => LockingModes): WatchEvent {
  if (change.type === "modes") return { type: "modes", data: modes() };
  if (change.type === "put") return { type: "put", data: change.lock };
  return { type: "delete", data: { name: change.lock.metadata.name, reason: change.reason } };
}

/** By the changes that they tell of or follow, so that bytes are made once for all who watch everything. */
const sharedChanges = new WeakMap<object, Uint8Array>();
const sharedSnapshots = new WeakMap<object, Uint8Array>();

function shared(cache: WeakMap<object, Uint8Array>, key: object, events: () => WatchEvent[]): Uint8Array {
  const bytes = cache.get(key) ?? encode(events());
  cache.set(key, bytes);
  return bytes;
}

function everything(feed: LockFeed): Audience {
  const { view } = feed;
  return {
    snapshot: () =>
      shared(sharedSnapshots, feed.lastChanges, () => [
        { type: "snapshot", data: { time: new Date().toISOString(), locks: view.index.all(), modes: view.modes() } },
      ]),
    changes: (changes) =>
      shared(sharedChanges, changes, () => changes.map((each) => toEvent(each, () => view.modes()))),
  };
}

function ownSession({ view }: LockFeed, actor: Actor, session: LockSubject): Audience {
  const self = lockSubjectOf(actor);
  const subject = { ...session, ...self };
  const keys = new Set(keysOf(subject));
  const applies = (lock?: Lock): boolean => !!lock && keysOf(lock.spec.target).some((key) => keys.has(key));
  const withoutAuthor = (lock: Lock): Lock => ({ ...lock, spec: { ...lock.spec, created_by: undefined } });

  function modes(): LockingModes {
    const { cluster, roles } = view.modes();
    return { cluster, roles: Object.fromEntries(Object.entries(roles).filter(([name]) => self.roles.includes(name))) };
  }

  function narrow(change: LockChange): LockChange[] {
    if (change.type === "modes") return [change];
    if (applies(change.lock)) return [{ ...change, lock: withoutAuthor(change.lock) }];
    const retargeted = change.type === "put" && applies(change.replaced);
    return retargeted ? [{ type: "delete", lock: change.lock, reason: "removed" }] : [];
  }

  return {
    snapshot() {
      const locks = view.index.find(subject).map(withoutAuthor);
      return encode([{ type: "snapshot", data: { time: new Date().toISOString(), locks, modes: modes(), self } }]);
    },
    changes: (changes) => encode(changes.flatMap(narrow).map((each) => toEvent(each, modes))),
  };
}

/** The locks in force, then each change, as server-sent events. */
export async function streamLocks({ store, actor }: Context, { heartbeatMs, self }: WatchOptions): Promise<Response> {
  if (!self) requireAllLocks(actor);
  const feed = lockFeed(store);
  await feed.catchUp();
  const audience = self ? ownSession(feed, actor, self) : everything(feed);

  return eventStream((stream) => {
    // A watcher must not take the console's word while the console cannot see its store.
    const beat = (): void => {
      if (feed.health === "lost") stream.end();
      if (feed.health === "current")
        stream.send(encode([{ type: "heartbeat", data: { time: new Date().toISOString() } }]));
    };
    stream.send(audience.snapshot());
    beat();
    const timer = setInterval(beat, heartbeatMs).unref();
    const unsubscribe = feed.subscribe((changes) => {
      const events = audience.changes(changes);
      if (events.length > 0) stream.send(events);
    });
    measure("lockWatchers", 1);
    return () => {
      measure("lockWatchers", -1);
      clearInterval(timer);
      unsubscribe();
    };
  });
}
