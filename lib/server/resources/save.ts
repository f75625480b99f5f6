import { toYaml } from "@/lib/resources/yaml-writer";
import { requireMightBeAllowed, requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { applyChanges } from "./apply";
import { planSteps, screenDocuments, toChange, type Step } from "./plan";
import { notFound } from "./queries";
import { kindHandler } from "./registry";
import { alreadyExists, revisionIn, staleRevision } from "./revisions";
import { isOwnRevision, loadOne, type ResourceDocument, type StoredResource } from "./stored";

export interface SaveOptions {
  /** The revision that the author started from; null for a resource that must be new; undefined to overwrite. */
  revision: string | null | undefined;
  /** Refuses to create. */
  mustExist?: boolean;
}

export interface Saved {
  status: "new" | "changed" | "unchanged";
  stored: StoredResource;
}

function requireRevision({ before, after, sameValue }: Step, revision: SaveOptions["revision"]): void {
  if (revision === undefined || revision === before?.revision) return;
  if (revision === null) {
    if (before) throw alreadyExists([after]);
    return;
  }
  // A file from a cluster carries the cluster's revision, which stands in nobody's way if nothing would be lost.
  const fromCluster = !isOwnRevision(revision) && revision === revisionIn(after.value);
  if (fromCluster && (!before || sameValue)) return;
  throw staleRevision(after.kind, after.name, before);
}

/** A new comment is worth saving. The same value printed afresh is not: it would only lose the old comments. */
function bringsNewText({ before, after: { text, value } }: Step): boolean {
  return text !== undefined && text !== before?.source && text !== toYaml(value);
}

export async function saveResource(
  { store, actor }: Context,
  document: ResourceDocument,
  { revision, mustExist }: SaveOptions,
): Promise<Saved> {
  screenDocuments(actor, [document]);
  return store.write(async (tx) => {
    const [step] = (await planSteps(tx, actor, [document])) as [Step];
    if (mustExist && !step.before) throw staleRevision(document.kind, document.name, undefined);
    requireRevision(step, revision);
    if (step.before && step.sameValue && !bringsNewText(step)) return { status: "unchanged", stored: step.before };
    await applyChanges(tx, actor, [toChange(step)]);
    const stored = (await loadOne(tx, document.kind, document.name)) as StoredResource;
    return { status: step.before ? "changed" : "new", stored };
  });
}

export async function deleteResource(
  { store, actor }: Context,
  kindName: string,
  name: string,
  { revision }: { revision?: string } = {},
): Promise<void> {
  const { kind } = kindHandler(kindName);
  requireMightBeAllowed(actor, "delete", kind);
  await store.write(async (tx) => {
    const before = await loadOne(tx, kind, name);
    if (!before) throw notFound(kind, name);
    requirePermission(actor, "delete", kind, { resource: before.value });
    if (revision !== undefined && revision !== before.revision) throw staleRevision(kind, name, before);
    await applyChanges(tx, actor, [{ action: "deleted", before }]);
  });
}
