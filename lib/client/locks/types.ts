import type { LockingMode } from "@/lib/resources/auth-preference";
import type { Lock } from "@/lib/resources/lock";

/** `reconnecting` still trusts its view. `connecting` has none yet, and `stale` and `closed` trust theirs no longer. */
export type WatcherStatus = "connecting" | "connected" | "reconnecting" | "stale" | "closed";

/** A lock has come into force or changed, or it has been removed or has expired. */
export interface LockChange {
  type: "put" | "delete";
  lock: Lock;
}

export interface Refusal {
  allowed: false;
  reason: "locked" | "stale";
  /** In Teleport's words, to show to whoever is refused. */
  message: string;
  lock?: Lock;
}

export type Verdict = { allowed: true } | Refusal;

export interface WatcherOptions {
  /** The console's URL. */
  addr: string;
  /** The content of an identity file. */
  token: string;
  /**
   * Watch only the locks on the token's own user and roles, and on this login and server, which takes no rights. All
   * of these are then part of every subject.
   */
  self?: { login?: string; server_id?: string };
  /** The mode until the console has been reached once. Default: `strict`. */
  initialMode?: LockingMode;
  /** How long the watch may fail before the view is stale. Default: five minutes. */
  staleAfterMs?: number;
  /** How long a connection may be silent before it counts as lost. Default: 15 seconds. */
  silentAfterMs?: number;
  /** Also called for each lock that is in force at the start, and for what changed during an outage. */
  onChange?(change: LockChange): void;
  onStatus?(status: WatcherStatus, cause?: Error): void;
}
