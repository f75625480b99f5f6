import type { Context } from "@/lib/server/context";
import { listDrift, listUnapplied, type Difference } from "./differences";
import { loadParts, type Part } from "./health";
import { CLUSTER_KINDS } from "./kinds";
import { loadLink, requireMaySeeCluster, type Link } from "./link";
import { openPushes, type OpenPush } from "./lock-state";
import { CONNECTION, NOT_ON_CLUSTER } from "./pull";

export type Health = "healthy" | "failing" | "unsupported" | "stale";

export interface ClusterStatus {
  link?: Link;
  parts: (Part & { health: Health })[];
  differences: Difference[];
  pushes: OpenPush[];
}

const positionOf = ({ name }: Part): number =>
  name === CONNECTION ? -2 : CLUSTER_KINDS.findIndex(({ label }) => label === name);

export async function clusterStatus(context: Context): Promise<ClusterStatus> {
  requireMaySeeCluster(context.actor);
  const link = await loadLink(context.store);
  const all = (await loadParts(context.store)).sort((a, b) => positionOf(a) - positionOf(b));
  const cutOff = all.some(({ name, failing }) => name === CONNECTION && failing);
  function healthOf(part: Part): Health {
    if (part.failing) return "failing";
    if (part.detail === NOT_ON_CLUSTER) return "unsupported";
    return cutOff && positionOf(part) >= 0 ? "stale" : "healthy";
  }
  const parts = all.map((part) => ({ ...part, health: healthOf(part) }));
  if (!link) return { parts, differences: [], pushes: [] };
  const differences = [...(await listDrift(context)), ...(await listUnapplied(context))];
  return { link, parts, differences, pushes: await openPushes(context) };
}
