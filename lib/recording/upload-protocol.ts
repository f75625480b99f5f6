/** What a recorder and a console say to each other. */
import type { LockingMode } from "@/lib/resources/auth-preference";
import type { RecordingMode } from "@/lib/resources/recording-config";

export const TICKET_PREFIX = "gatehouse_upload_";

/** How often a recorder keeps its tracker alive. */
export function heartbeatMs(trackerTtlMs: number): number {
  return Math.min(trackerTtlMs / 3, 30_000);
}

export interface RecorderSettings {
  /** Tells consoles apart whatever their address, so that a spool goes only to the one it was recorded for. */
  console_id: string;
  user: string;
  mode: RecordingMode;
  /** The user's, from their roles and the cluster's. */
  locking_mode: LockingMode;
  tracker_ttl_ms: number;
  /** In PEM: what to encrypt the spool to. Empty while encryption is off. */
  public_keys: string[];
}

export interface Tracker {
  /** Only when the tracker is new: a bearer token that can do nothing but add slices to this session. */
  ticket?: string;
}

export interface SliceReceipt {
  /** Every event up to this index is durable. */
  last_index: number;
  /** `closed` takes no more slices, and is on its way to `stored`. */
  state: "open" | "closed" | "stored";
}
