import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";

export interface UploadTiming {
  /** How often the completer looks for abandoned uploads. */
  intervalMs: number;
  /** How long a tracker lasts after its recorder was last heard from. */
  trackerTtlMs: number;
}

/** Teleport's own, until the server sets others. */
export const uploadTiming = perStore("uploadTiming", (): UploadTiming => ({
  intervalMs: 5 * 60_000,
  trackerTtlMs: 30 * 60_000,
}));

export function trackerExpiry(store: Store): Date {
  return new Date(Date.now() + uploadTiming(store).trackerTtlMs);
}
