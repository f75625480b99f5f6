/** The two ways to end a difference: the cluster gets Gatehouse's copy, or Gatehouse the cluster's. */
import { quote } from "@/lib/resources/diagnostic";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { staleRevision } from "@/lib/server/resources/revisions";
import { loadOne } from "@/lib/server/resources/stored";
import { agreement, loadCopy, saveCopies, textOf } from "./copies";
import { inConflict } from "./decide";
import { requireReviewed, type Difference, type Reviewed } from "./differences";
import { linkedTctl } from "./link";
import { droppedFields, withEverySecret } from "./outgoing";
import { readRemote, removeRemote, writeRemote } from "./remote";
import { take } from "./take";
import { asFailure } from "./tctl";

/** `create -f` checks no revision, so the cluster's copy is read and compared just before. */
async function send({ store, actor }: Context, { kind, name, local, current, action }: Difference): Promise<string[]> {
  const tctl = await linkedTctl(store);
  const outgoing = local && (await withEverySecret(store, tctl, local));
  const found = textOf(await readRemote(tctl, kind, name));
  if (found !== textOf(current && { kind, name, value: current })) {
    await store.write(async (tx) => saveCopies(tx, [inConflict(await loadCopy(tx, kind, name), found)]));
    throw new ServiceError(
      "stale_revision",
      `${kind} ${quote(name)} has changed on the cluster, so nothing was applied`,
    );
  }
  const remote = outgoing && (await writeRemote(tctl, outgoing, (read) => textOf(read) === found));
  if (!outgoing) await removeRemote(tctl, kind, name);
  const dropped = droppedFields(local?.value.spec, remote?.value.spec, ["spec"]);
  const problem = dropped.length > 0 ? `applied, but the cluster dropped ${dropped.join(", ")}` : null;
  await store.write(async (tx) => {
    await saveCopies(tx, [{ ...agreement(kind, name, local, remote), problem }]);
    await recordEvents(tx, actor, [{ ...EVENTS.clusterApplied, kind, name, action }]);
  });
  return dropped;
}

/** Drift is applied over only with `overwrite`. Returns the fields that the cluster did not keep. */
export async function applyToCluster(
  context: Context,
  { overwrite, ...reviewed }: Reviewed & { overwrite: boolean },
): Promise<{ dropped: string[] }> {
  const difference = await requireReviewed(context, reviewed);
  const { kind, name, action, drift, local, current } = difference;
  if (!action)
    throw new ServiceError("refused", `${kind} ${quote(name)} is not something that Gatehouse sends to a cluster`);
  for (const resource of [local?.value, current])
    if (resource) requirePermission(context.actor, action, kind, { resource });
  if (drift && !overwrite) throw new ServiceError("stale_revision", `${kind} ${quote(name)} has drifted: ${drift}`);
  try {
    return { dropped: await send(context, difference) };
  } catch (error) {
    const { fault, message } = asFailure(error);
    throw new ServiceError(fault === "unreachable" ? "unavailable" : "refused", `tctl: ${message}`, { cause: error });
  }
}

/** Gatehouse's copy stays in the resource's history. */
export async function takeFromCluster(context: Context, reviewed: Reviewed): Promise<void> {
  const { store, actor } = context;
  const { kind, name, local, current } = await requireReviewed(context, reviewed);
  if (!current) requirePermission(actor, "delete", kind, { resource: local?.value });
  await store.write(async (tx) => {
    const now = await loadOne(tx, kind, name);
    if (now?.revision !== local?.revision) throw staleRevision(kind, name, now);
    await take(tx, actor, kind, [
      { copy: await loadCopy(tx, kind, name), local, remote: current && { kind, name, value: current } },
    ]);
  });
}
