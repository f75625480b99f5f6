/** What `/api/v1/locks/watch` sends: each event's name, and its data. */
import type { Lock } from "@/lib/resources/lock";
import type { LockingModes } from "./mode";

export interface WatchEvents {
  /** Comes first, and replaces whatever the watcher held. */
  snapshot: { time: string; locks: Lock[]; modes: LockingModes; self?: { user: string; roles: string[] } };
  /** A lock is in force, newly or with other fields. */
  put: Lock;
  /** A lock that was in force is not any more. */
  delete: { name: string; reason: "removed" | "expired" };
  modes: LockingModes;
  /** The console is in touch with its store. `time` is the clock by which locks end. */
  heartbeat: { time: string };
  /** The last event of a stream whose own token was locked or revoked. */
  refused: { code: string; message: string };
}

export type WatchEvent = { [Type in keyof WatchEvents]: { type: Type; data: WatchEvents[Type] } }[keyof WatchEvents];

export const HEARTBEAT_MS = { least: 100, usual: 5000, most: 60_000 };
