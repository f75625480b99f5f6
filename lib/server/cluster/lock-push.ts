import { endOf } from "@/lib/locks/expiry";
import { targetsIn } from "@/lib/locks/targets";
import { editValue } from "@/lib/resources/edits";
import { parseLock, type Lock } from "@/lib/resources/lock";
import { JobError, type Commit, type JobType } from "@/lib/server/jobs/job";
import { loadOne, type ResourceDocument } from "@/lib/server/resources/stored";
import { isSampleLock } from "@/lib/server/sample/locks";
import type { Store } from "@/lib/server/store/store";
import { agreement, loadCopy, saveCopies, textOf } from "./copies";
import { noteFailure, noteSuccess, reportFailure } from "./health";
import { loadLink } from "./link";
import { PUSH_JOB } from "./lock-queue";
import { DROPPED_A_TARGET } from "./lock-state";
import { removeRemote, writeRemote } from "./remote";
import { asFailure, DEFAULT_TIMEOUT_MS, type Tctl } from "./tctl";

export const PUSH_PART = "Lock pushes";
const FIRST_RELEASE_WITH_SERVER_ID = 12;
const LONGEST_WAIT_MS = 10_000;
const WAIT_AFTER_REFUSAL_MS = 30_000;

/** How the lock that was read back falls short of the one that was sent. */
function shortfall(sent: Lock, kept: Lock): string | null {
  const dropped = targetsIn(sent.spec.target).filter(({ field, value }) => kept.spec.target[field] !== value);
  if (dropped.length > 0) {
    const fields = (targets: typeof dropped): string => targets.map(({ field }) => field).join(", ");
    return `${DROPPED_A_TARGET} ${fields(dropped)}, which its version does not know; it locks only ${fields(targetsIn(kept.spec.target))}`;
  }
  const [wanted, got] = [endOf(sent), endOf(kept)];
  return wanted === got || Math.abs(wanted - got) < 1000 ? null : "the cluster's copy ends at another time";
}

/** Old releases know a host only as `node`. Named both ways, it is at least shut to SSH there. */
async function outgoing(store: Store, { kind, name, value }: ResourceDocument): Promise<ResourceDocument> {
  const { node, server_id } = parseLock(value).spec.target;
  const old = Number.parseInt((await loadLink(store))?.version ?? "") < FIRST_RELEASE_WITH_SERVER_ID;
  const named =
    old && server_id && !node
      ? editValue(value, [{ op: "set", path: ["spec", "target", "node"], value: server_id }])
      : value;
  return { kind, name, value: { ...named, version: "v2" } };
}

async function push(store: Store, tctl: Tctl, name: string): Promise<Commit | void> {
  const local = await loadOne(store, "lock", name);
  const { base, current } = await loadCopy(store, "lock", name);
  if (isSampleLock(name, local?.value) && !base) return;
  const mayBeOutdated = (found: ResourceDocument): boolean =>
    current !== null &&
    (textOf(found) === current || shortfall(parseLock(local?.value), parseLock(found.value)) !== null);
  const remote = local && (await writeRemote(tctl, await outgoing(store, local), mayBeOutdated));
  if (!local) await removeRemote(tctl, "lock", name);
  const problem = local && remote ? shortfall(parseLock(local.value), parseLock(remote.value)) : null;
  // All in the commit, which can be tried again without calling the cluster again.
  return async (tx) => {
    await (problem ? noteFailure(tx, PUSH_PART, problem) : noteSuccess(tx, PUSH_PART));
    await saveCopies(tx, [{ ...agreement("lock", name, local, remote), problem }]);
  };
}

/** It is never given up: a lock has to arrive however long the cluster is away, or its role takes to be mended. */
export function lockPushJob(tctl: Tctl): JobType {
  return {
    name: PUSH_JOB,
    concurrency: 4,
    timeoutMs: 3 * (tctl.timeoutMs ?? DEFAULT_TIMEOUT_MS) + 10_000,
    maxAttempts: Infinity,
    async run(store, { key: name, attempt }, signal) {
      try {
        return await push(store, { ...tctl, signal }, name);
      } catch (error) {
        const { fault, message } = asFailure(error);
        const problem = fault === "unreachable" ? null : message;
        await reportFailure(store, PUSH_PART, message);
        await store.write(async (tx) => saveCopies(tx, [{ ...(await loadCopy(tx, "lock", name)), problem }]));
        const waitMs = problem ? WAIT_AFTER_REFUSAL_MS : Math.min(500 * 2 ** attempt, LONGEST_WAIT_MS);
        throw new JobError(message, new Date(Date.now() + waitMs));
      }
    },
  };
}
