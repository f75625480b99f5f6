import { isInForce } from "@/lib/locks/expiry";
import { parseLock } from "@/lib/resources/lock";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { loadNamed } from "@/lib/server/resources/stored";
import type { Store } from "@/lib/server/store/store";
import { loadCopies } from "./copies";
import { CONNECTION, reportFailure, reportSuccess } from "./health";
import { CLUSTER_KINDS, type ClusterKind } from "./kinds";
import { linkedTctl, noteStatus } from "./link";
import { queuedPushes } from "./lock-queue";
import { merge, type Fetched } from "./merge";
import { pullThread, requestOf } from "./pull-thread";
import { listRemote, readRemote, readStatus } from "./remote";
import { asFailure, TctlError, type Tctl } from "./tctl";

export { CONNECTION };

export const NOT_ON_CLUSTER = "The cluster has no such kind.";

export interface KindOutcome {
  kind: string;
  status: "pulled" | "unsupported" | "forbidden" | "incomplete" | "failed";
  count: number;
  changed: number;
  reason?: string;
}

export interface PullOutcome {
  /** Why the cluster could not be reached. */
  error?: string;
  kinds: KindOutcome[];
}

type Answer = Fetched & Pick<KindOutcome, "status" | "reason"> & { unreachable?: boolean };

function failed(answer: Answer, { fault, message }: TctlError): Answer {
  return { ...answer, status: "failed", reason: message, unreachable: fault === "unreachable" };
}

async function fetchKind(store: Store, tctl: Tctl, kind: ClusterKind): Promise<Answer> {
  const answer: Answer = { kind, documents: [], copiesBefore: await loadCopies(store, kind.kind), status: "pulled" };
  let lacking = 0;
  for (const source of kind.sources) {
    const listing = await listRemote(tctl, kind.kind, source).catch(asFailure);
    if (!(listing instanceof TctlError)) {
      answer.documents = answer.documents.concat(listing.documents);
      if (listing.gap) Object.assign(answer, { status: "incomplete", reason: listing.gap });
    } else if (listing.fault === "unsupported") lacking++;
    else if (listing.fault === "denied") Object.assign(answer, { status: "forbidden", reason: listing.message });
    else return failed(answer, listing);
  }
  if (lacking === kind.sources.length) return { ...answer, status: "unsupported" };
  const emptied = kind.inventory && answer.status === "pulled" && answer.documents.length === 0;
  if (emptied && (await loadNamed(store, kind.kind, [...answer.copiesBefore.keys()])).size > 0) {
    const reason =
      "the cluster listed none, as it also does when the identity's labels match none; those pulled earlier stay until you delete them";
    return { ...answer, status: "incomplete", reason };
  }
  return answer;
}

/** A list can lag behind a push, so a lock that it lacks is asked for by name before it counts as removed. */
async function fetchLocks(store: Store, tctl: Tctl, kind: ClusterKind): Promise<Answer> {
  const queuedBefore = await queuedPushes(store);
  const answer = await fetchKind(store, tctl, kind);
  answer.underWay = new Set([...queuedBefore.keys(), ...(await queuedPushes(store)).keys()]);
  if (answer.status !== "pulled") return answer;
  const listed = new Set(answer.documents.map(({ name }) => name));
  const unlisted = [...answer.copiesBefore.values()].filter(({ name, current }) => current && !listed.has(name));
  const locals = await loadNamed(
    store,
    "lock",
    unlisted.map(({ name }) => name),
  );
  for (const { name, value } of locals.values()) {
    if (!isInForce(parseLock(value))) continue;
    const found = await readRemote(tctl, "lock", name).catch(asFailure);
    if (found instanceof TctlError) return failed(answer, found);
    if (found) answer.documents.push(found);
  }
  return answer;
}

/** Reads every kind first, since nothing may be deleted if the pull breaks off. */
export async function pull(store: Store, tctl: Tctl): Promise<PullOutcome> {
  const cluster = await readStatus(tctl).catch(asFailure);
  if (!(cluster instanceof TctlError)) await noteStatus(store, cluster);
  let error = cluster instanceof TctlError && cluster.fault === "unreachable" ? cluster.message : undefined;

  const answers: Answer[] = [];
  for (const kind of CLUSTER_KINDS) {
    if (error) break;
    const answer = await (kind.kind === "lock" ? fetchLocks : fetchKind)(store, tctl, kind);
    answers.push(answer);
    if (answer.unreachable) error = answer.reason;
  }
  if (answers.every(({ status }) => status === "failed" || status === "forbidden")) error ??= answers[0]?.reason;

  const whole = answers.every(({ status }) => status !== "failed");
  const kinds: KindOutcome[] = [];
  for (const answer of answers) {
    const { kind, status, reason } = answer;
    const count = new Set(answer.documents.map(({ name }) => name)).size;
    const changed = status === "pulled" || count > 0 ? await merge(store, answer, whole && status === "pulled") : 0;
    kinds.push({ kind: kind.kind, status, count, changed, reason });
    if (reason) await reportFailure(store, kind.label, reason);
    else await reportSuccess(store, kind.label, status === "unsupported" ? NOT_ON_CLUSTER : `${count} on the cluster`);
  }
  await (error ? reportFailure(store, CONNECTION, error) : reportSuccess(store, CONNECTION));
  return { error, kinds };
}

export function pullOffThread(store: Store, tctl: Tctl): Promise<PullOutcome> {
  const { runner } = pullThread(store);
  return runner ? (runner.run("pull", requestOf(tctl), tctl.signal) as Promise<PullOutcome>) : pull(store, tctl);
}

export async function pullNow({ store, actor }: Context): Promise<PullOutcome> {
  requireMightBeAllowed(actor, "update", "role");
  return pullOffThread(store, await linkedTctl(store));
}
