import { createHash } from "node:crypto";
import { displayName } from "@/lib/resources/labels";
import { mightBeAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { mayRead } from "./access";
import { applyChanges, checkChanges } from "./apply";
import type { Change } from "./kind";
import { planSteps, screenDocuments, toChange, type Step } from "./plan";
import { KIND_HANDLERS } from "./registry";
import { alreadyExists } from "./revisions";
import type { ResourceDocument, ResourceValue } from "./stored";

export interface ImportEntry {
  kind: string;
  name: string;
  title: string;
  status: "new" | "changed" | "unchanged";
  /** Absent for a new resource, and for one that the actor may replace but not read. */
  before?: ResourceValue;
  after: ResourceValue;
}

export interface ImportPreview {
  entries: ImportEntry[];
  /** Stands for what the store held under these names. */
  fingerprint: string;
}

export interface ImportOptions {
  /** Without it, a name that is taken refuses the import. Presets that nobody has changed take up no name. */
  overwrite: boolean;
  /** A preview's. The import is refused if what was previewed has changed since. */
  fingerprint?: string;
}

export function mightImport(actor: Actor): boolean {
  return KIND_HANDLERS.some(({ kind }) => ["create", "update"].some((verb) => mightBeAllowed(actor, verb, kind)));
}

/** Call it before reading an upload, so that someone who can write nothing cannot make the server parse either. */
export function requireMightImport(actor: Actor): void {
  if (!mightImport(actor)) requireMightBeAllowed(actor, "create", "role");
}

function toEntry(actor: Actor, { before, after: { kind, name, value }, sameValue }: Step): ImportEntry {
  return {
    kind,
    name,
    title: displayName(value),
    status: !before ? "new" : sameValue ? "unchanged" : "changed",
    before: before && mayRead(actor, before) ? before.value : undefined,
    after: value,
  };
}

function fingerprintOf(steps: readonly Step[]): string {
  return createHash("sha256")
    .update(steps.map(({ before }) => before?.revision).join())
    .digest("hex");
}

function changesIn(steps: readonly Step[]): Change[] {
  return steps.filter(({ sameValue }) => !sameValue).map(toChange);
}

export async function previewImport(
  { store, actor }: Context,
  documents: readonly ResourceDocument[],
): Promise<ImportPreview> {
  requireMightImport(actor);
  const steps = await planSteps(store, actor, screenDocuments(actor, documents));
  await checkChanges(store, actor, changesIn(steps));
  return { entries: steps.map((step) => toEntry(actor, step)), fingerprint: fingerprintOf(steps) };
}

/** Stores all of the documents, or none. */
export async function importResources(
  { store, actor }: Context,
  documents: readonly ResourceDocument[],
  { overwrite, fingerprint }: ImportOptions,
): Promise<ImportEntry[]> {
  requireMightImport(actor);
  const screened = screenDocuments(actor, documents);
  return store.write(async (tx) => {
    const steps = await planSteps(tx, actor, screened);
    if (fingerprint !== undefined && fingerprint !== fingerprintOf(steps)) {
      throw new ServiceError("stale_revision", "some of these resources have changed since the preview; preview again");
    }
    const taken = overwrite ? [] : steps.filter(({ before }) => before && !before.preset);
    if (taken.length > 0) throw alreadyExists(taken.map(({ after }) => after));
    await applyChanges(tx, actor, changesIn(steps));
    return steps.map((step) => toEntry(actor, step));
  });
}
