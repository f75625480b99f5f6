import { isInForce } from "@/lib/locks/expiry";
import { parseLock } from "@/lib/resources/lock";
import type { ResourceDocument, StoredResource } from "@/lib/server/resources/stored";
import { agreement, digestOf, textOf, type Copy } from "./copies";
import type { ClusterKind } from "./kinds";
import { isBuiltIn, isFromACluster } from "./origin";

export interface Sides {
  copy: Copy;
  local?: StoredResource;
  remote?: ResourceDocument;
}

export type Decision = { step: "take" } | { step: "push" } | { step: "note"; copy: Copy };

export function inConflict(copy: Copy, current: string | null): Copy {
  const problem = !copy.base
    ? "Gatehouse and the cluster each have their own"
    : `${current ? "changed" : "deleted"} on the cluster while an edit here was not yet applied`;
  return { ...copy, current, problem };
}

/** What a pull does about one resource, from the two sides and their last agreement. */
export function decide({ sent }: ClusterKind, { copy, local, remote }: Sides, mayDelete: boolean): Decision {
  const current = textOf(remote);
  const note = (changed: Copy): Decision => ({ step: "note", copy: changed });
  // Some releases leave expired locks out of the list.
  if (!remote && local?.kind === "lock" && !isInForce(parseLock(local.value))) return note(copy);
  // A lock that was not listed is no longer said to be in force. Of the rest, nothing is known.
  if (!remote && copy.base && !mayDelete) return note(sent === "at once" ? { ...copy, current } : copy);

  const edited = digestOf(local) !== copy.agreed;
  const makesWay =
    !copy.base && local !== undefined && (isBuiltIn(local) || (sent !== "on request" && isFromACluster(local)));
  if (current === copy.base) {
    if (sent === "at once" && edited && !makesWay) return { step: "push" };
    return note(copy.current === current ? copy : { ...copy, current, problem: null });
  }
  if (current === textOf(local)) return note(agreement(copy.kind, copy.name, local, remote));
  if (!edited || makesWay) return { step: "take" };
  return sent === "at once" ? { step: "push" } : note(inConflict(copy, current));
}
