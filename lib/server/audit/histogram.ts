import type { EventFilter } from "@/lib/audit/filter";
import type { Histogram } from "@/lib/audit/histogram";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { lastSeq } from "@/lib/server/store/audit-search";
import { offThread } from "@/lib/server/threads/off-thread";
import { SMALL_LOG } from "./limits";

export async function eventHistogram(
  { store, actor }: Context,
  filter: EventFilter,
  signal?: AbortSignal,
): Promise<Histogram> {
  requirePermission(actor, "list", "event");
  return offThread(store, "countMatches", filter, { light: (await lastSeq(store)) <= SMALL_LOG, signal, shared: true });
}
