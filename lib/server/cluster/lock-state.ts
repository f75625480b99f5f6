import { isInForce } from "@/lib/locks/expiry";
import { parseLock, type LockTarget } from "@/lib/resources/lock";
import { alwaysAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { mayRead } from "@/lib/server/resources/access";
import { loadNamed, type StoredResource } from "@/lib/server/resources/stored";
import type { Reader, Row } from "@/lib/server/store/store";
import { locksUnconfirmedSince } from "./confirmation";
import { digestOf, loadCopies, type Copy } from "./copies";
import { loadLink } from "./link";
import { queuedPushes } from "./lock-queue";
import { isBuiltIn, isFromACluster } from "./origin";

export interface LockState {
  cluster: string;
  state: "in force" | "pending" | "failed" | "not sent";
  reason?: string;
  /** Of a failed one: the cluster enforces it on the targets that it knows. */
  partly?: boolean;
  /** Of one in force: nothing is known of it after this, as the cluster's locks cannot be read at present. */
  unconfirmedSince?: Date;
}

export const DROPPED_A_TARGET = "the cluster dropped the target";

function stateOf(
  local: StoredResource | undefined,
  copy: Copy | undefined,
  job: Row.Job | undefined,
): Omit<LockState, "cluster"> {
  if (local && !copy?.base && isBuiltIn(local)) return { state: "not sent", reason: "Sample data stays in Gatehouse." };
  if (copy?.current && copy.problem?.startsWith(DROPPED_A_TARGET))
    return { state: "failed", reason: copy.problem, partly: true };
  if (copy?.problem) return { state: "failed", reason: copy.problem };
  if (job) return { state: "pending", reason: job.error ?? undefined };
  if (copy?.base && !copy.current) return { state: "failed", reason: "The cluster no longer lists it." };
  if (copy?.current && copy.agreed === digestOf(local)) return { state: "in force" };
  if (local && !copy && isFromACluster(local))
    return {
      state: "not sent",
      reason: "It was copied from a cluster before this one was linked. Change it to send it.",
    };
  return { state: "pending" };
}

/** By name, and empty where no cluster is linked. It checks no permission. */
export async function lockStates(reader: Reader, locks: readonly StoredResource[]): Promise<Map<string, LockState>> {
  const link = await loadLink(reader);
  if (!link) return new Map();
  const [jobs, copies] = [await queuedPushes(reader), await loadCopies(reader, "lock")];
  const since = await locksUnconfirmedSince(reader);
  return new Map(
    locks.map((lock) => {
      const state: LockState = { cluster: link.name, ...stateOf(lock, copies.get(lock.name), jobs.get(lock.name)) };
      // One that was sent after the last list was read back then.
      if (since && (state.state === "in force" || state.partly))
        state.unconfirmedSince = since > lock.updatedAt ? since : lock.updatedAt;
      return [lock.name, state];
    }),
  );
}

export interface OpenPush extends Omit<LockState, "cluster"> {
  name: string;
  /** Absent for a removal. */
  target?: LockTarget;
  removal: boolean;
}

/** The changes to locks that have not arrived, removals among them. */
export async function openPushes({ store, actor }: Context): Promise<OpenPush[]> {
  const [jobs, copies] = [await queuedPushes(store), await loadCopies(store, "lock")];
  const failed = [...copies.values()].filter(({ problem }) => problem).map(({ name }) => name);
  const names = [...new Set([...jobs.keys(), ...failed])].sort();
  const locks = await loadNamed(store, "lock", names);
  return names.flatMap((name) => {
    const [local, job] = [locks.get(name), jobs.get(name)];
    if (!(local ? mayRead(actor, local) : alwaysAllowed(actor, "read", "lock"))) return [];
    if (local && !job && !isInForce(parseLock(local.value))) return [];
    return {
      name,
      target: local && parseLock(local.value).spec.target,
      removal: !local,
      ...stateOf(local, copies.get(name), job),
    };
  });
}
