/** Where a stored resource came from, for one that the cluster has never been seen to have. */
import { valueAt } from "@/lib/resources/edits";
import type { StoredResource } from "@/lib/server/resources/stored";
import { isSample } from "@/lib/server/sample/recognise";
import { PULLER } from "./link";

/** Gatehouse put it there. It is never sent to the cluster, and makes way for the cluster's own. */
export function isBuiltIn(stored: StoredResource): boolean {
  return stored.preset || isSample(stored);
}

/** It was pulled, or imported from the output of `tctl get`, and may be long out of date. */
export function isFromACluster({ value, updatedBy }: StoredResource): boolean {
  return updatedBy === PULLER.name || ["id", "revision"].some((field) => valueAt(value, ["metadata", field]));
}
