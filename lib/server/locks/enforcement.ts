import type { Lock } from "@/lib/resources/lock";
import type { LockState } from "@/lib/server/cluster/lock-state";

/** One place that could enforce a lock, and whether it does. */
export interface Site {
  name: string;
  state: "enforced" | "not-enforced" | "pending" | "failed" | "partly" | "unconfirmed";
  detail: string;
}

export interface Enforcement {
  /** For a table's cell. */
  summary: string;
  sites: Site[];
  /** Whether it falls to the admin to put the lock on the cluster. */
  manual: boolean;
}

const ON_CLUSTER: Record<LockState["state"], Omit<Site, "name"> & { summary: string }> = {
  "in force": { state: "enforced", summary: "In force on", detail: "It was read back from the cluster." },
  pending: { state: "pending", summary: "Pending on", detail: "It is on its way." },
  failed: { state: "failed", summary: "Failed on", detail: "The cluster did not take it." },
  "not sent": { state: "not-enforced", summary: "Not sent to", detail: "It stays in Gatehouse." },
};

function siteOnCluster({ state, reason, partly, unconfirmedSince }: LockState): (typeof ON_CLUSTER)["failed"] {
  const usual = { ...ON_CLUSTER[state], detail: reason ?? ON_CLUSTER[state].detail };
  if (!unconfirmedSince) return partly ? { ...usual, state: "partly", summary: "Partly in force on" } : usual;
  const since = `${unconfirmedSince.toISOString().slice(0, 16).replace("T", " ")} UTC`;
  const detail = `It was ${partly ? "partly " : ""}in force at ${since}. The cluster’s locks have not been read since; the Cluster page says why.`;
  return { state: "unconfirmed", summary: "Unconfirmed on", detail };
}

/** Where a lock that is in force takes effect. */
export function enforcementOf({ spec: { target } }: Pick<Lock, "spec">, onCluster?: LockState): Enforcement {
  const inConsole = Boolean(target.user || target.role);
  const sites: Site[] = [
    inConsole
      ? { name: "Gatehouse", state: "enforced", detail: "Sign-in, requests, tokens, open pages, streams and uploads." }
      : { name: "Gatehouse", state: "not-enforced", detail: "The console itself knows people by user and role alone." },
    { name: "Watchers", state: "enforced", detail: "Programs that follow or check Gatehouse’s locks." },
  ];
  if (onCluster) {
    const { state, summary, detail } = siteOnCluster(onCluster);
    sites.push({ name: onCluster.cluster, state, detail });
    return { summary: `${summary} ${onCluster.cluster}`, sites, manual: false };
  }
  sites.push({ name: "Teleport cluster", state: "not-enforced", detail: "No cluster is linked." });
  return { summary: inConsole ? "Gatehouse and watchers only" : "Watchers only", sites, manual: true };
}
