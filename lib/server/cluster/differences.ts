/** Where Gatehouse and the cluster differ, locks apart. */
import { quote } from "@/lib/resources/diagnostic";
import { parseJson } from "@/lib/resources/json";
import { toYaml } from "@/lib/resources/yaml-writer";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { mayRead } from "@/lib/server/resources/access";
import { loadAll, loadOne, type ResourceValue, type StoredResource } from "@/lib/server/resources/stored";
import { blankCopy, digestOf, hashOf, loadCopies, loadCopy, type Copy } from "./copies";
import { CLUSTER_KINDS, clusterKind } from "./kinds";
import { loadLink, requireMaySeeCluster } from "./link";
import { isBuiltIn } from "./origin";

export interface Difference {
  kind: string;
  name: string;
  /** What applying it would do on the cluster. Absent if it cannot be applied. */
  action?: "create" | "update" | "delete";
  /** Why this is drift, and not just an edit that waits. */
  drift?: string;
  local?: StoredResource;
  /** The cluster's copy when the two last agreed, and as last read. */
  base?: ResourceValue;
  current?: ResourceValue;
  /** Stands for both sides as they are shown, so that nothing else can be applied. */
  fingerprint: string;
}

const valueOf = (text: string | null): ResourceValue | undefined =>
  text ? (parseJson(text) as ResourceValue) : undefined;

function differenceOf(actor: Actor, copy: Copy, local: StoredResource | undefined): Difference | undefined {
  const { kind, name, problem } = copy;
  const sendable = clusterKind(kind)?.sent === "on request" && !(local && isBuiltIn(local));
  if (!problem && !(sendable && digestOf(local) !== copy.agreed)) return undefined;
  const [base, current] = [valueOf(copy.base), valueOf(copy.current)];
  if (!local && !current) return undefined;
  if ([local?.value, base, current].some((value) => value && !mayRead(actor, { kind, value }))) return undefined;
  const action = !sendable ? undefined : !local ? "delete" : current ? "update" : "create";
  const fingerprint = hashOf(`${local?.revision} ${copy.current}`);
  return { kind, name, action, drift: problem ?? undefined, local, base, current, fingerprint };
}

/** Those that the actor may read. None where no cluster is linked. */
export async function listDrift({ store, actor }: Context): Promise<Difference[]> {
  if (!(await loadLink(store))) return [];
  const where = { problem: { not: null }, kind: { not: "lock" } };
  const found: Difference[] = [];
  for (const copy of await store.db.clusterCopy.findMany({ where, orderBy: [{ kind: "asc" }, { name: "asc" }] })) {
    const difference = differenceOf(actor, copy, await loadOne(store, copy.kind, copy.name));
    if (difference) found.push(difference);
  }
  return found;
}

/** Edits that wait to be applied, and that nothing stands in the way of. */
export async function listUnapplied({ store, actor }: Context): Promise<Difference[]> {
  const found: Difference[] = [];
  for (const { kind } of CLUSTER_KINDS.filter(({ sent }) => sent === "on request")) {
    const copies = await loadCopies(store, kind);
    const locals = new Map((await loadAll(store, kind)).map((stored) => [stored.name, stored]));
    for (const name of [...new Set([...copies.keys(), ...locals.keys()])].sort()) {
      const difference = differenceOf(actor, copies.get(name) ?? blankCopy(kind, name), locals.get(name));
      if (difference && !difference.drift) found.push(difference);
    }
  }
  return found;
}

export async function findDifference(
  { store, actor }: Context,
  kind: string,
  name: string,
): Promise<Difference | undefined> {
  requireMaySeeCluster(actor);
  if (!clusterKind(kind) || kind === "lock" || !(await loadLink(store))) return undefined;
  return differenceOf(actor, await loadCopy(store, kind, name), await loadOne(store, kind, name));
}

export type Reviewed = Pick<Difference, "kind" | "name" | "fingerprint">;

/** The difference, if it is still the one that was reviewed. */
export async function requireReviewed(context: Context, { kind, name, fingerprint }: Reviewed): Promise<Difference> {
  const difference = await findDifference(context, kind, name);
  if (!difference) throw new ServiceError("not_found", `there is nothing to settle for ${kind} ${quote(name)}`);
  if (difference.fingerprint === fingerprint) return difference;
  throw new ServiceError("stale_revision", `${kind} ${quote(name)} has changed since you reviewed it; review it again`);
}

/** The roles as the cluster was last seen to have them, as YAML, as far as the actor may read them. */
export async function clusterRoles({ store, actor }: Context): Promise<{ name: string; text: string }[]> {
  return [...(await loadCopies(store, "role")).values()].flatMap(({ name, current }) => {
    const value = valueOf(current);
    return value && mayRead(actor, { kind: "role", value }) ? { name, text: toYaml(value) } : [];
  });
}
