import { isDeepStrictEqual } from "node:util";
import { slicesOf } from "@/lib/common/lists";
import { InvalidResourceError } from "@/lib/resources/diagnostic";
import { ADMIN_ROLE } from "@/lib/server/auth/administrators";
import { isServiceError } from "@/lib/server/errors";
import { loadAll, loadNamed, type ResourceDocument } from "@/lib/server/resources/stored";
import type { Store, Transaction } from "@/lib/server/store/store";
import { blankCopy, loadCopies, loadCopy, saveCopies, textOf, type Copy } from "./copies";
import { decide, type Sides } from "./decide";
import type { ClusterKind } from "./kinds";
import { PULLER } from "./link";
import { queuedPushes, queuePush } from "./lock-queue";
import { keepingEveryAdministrator, take } from "./take";

/** So that a lock made in a hurry never waits long behind a pull. */
const NAMES_PER_WRITE = 900;

export interface Fetched {
  kind: ClusterKind;
  documents: ResourceDocument[];
  /** The records from before the cluster was asked. Where one has changed since, the answer may be out of date. */
  copiesBefore: Map<string, Copy>;
  /** The locks whose pushes were under way while the cluster was asked. For these too it may be out of date. */
  underWay?: Set<string>;
}

/** Returns how many resources it changed. */
async function mergeSides(
  tx: Transaction,
  { kind: spec, copiesBefore, underWay }: Fetched,
  all: Sides[],
  mayDelete: boolean,
): Promise<number> {
  const { kind } = spec;
  const queued = kind === "lock" ? await queuedPushes(tx) : undefined;
  const [taken, noted]: [Sides[], Copy[]] = [[], []];
  for (const sides of all) {
    const { name } = sides.copy;
    if (queued?.has(name) || underWay?.has(name)) continue;
    if (!isDeepStrictEqual(sides.copy, copiesBefore.get(name) ?? blankCopy(kind, name))) continue;
    const decision = decide(spec, sides, mayDelete);
    if (decision.step === "take") taken.push(sides);
    else if (decision.step === "push") await queuePush(tx, name);
    else if (!isDeepStrictEqual(decision.copy, sides.copy)) noted.push(decision.copy);
  }
  await saveCopies(tx, noted);
  const write = (): Promise<void> => take(tx, PULLER, kind, taken);
  await (kind === "role" && taken.length > 0 ? keepingEveryAdministrator(tx, write) : write());
  return taken.length;
}

function refusalIn(error: unknown): string {
  if (isServiceError(error) || error instanceof InvalidResourceError) return error.message;
  throw error;
}

type Remotes = Map<string, ResourceDocument>;

async function mergeNamed(
  store: Store,
  fetched: Fetched,
  remotes: Remotes,
  names: string[],
  mayDelete: boolean,
): Promise<number> {
  const { kind } = fetched.kind;
  try {
    return await store.write(async (tx) => {
      const [copies, locals] = [await loadCopies(tx, kind, names), await loadNamed(tx, kind, names)];
      const all = names.map((name) => ({
        copy: copies.get(name) ?? blankCopy(kind, name),
        local: locals.get(name),
        remote: remotes.get(name),
      }));
      return mergeSides(tx, fetched, all, mayDelete);
    });
  } catch (error) {
    const problem = `not taken over: ${refusalIn(error)}`;
    if (names.length > 1) {
      let changed = 0;
      for (const name of names) changed += await mergeNamed(store, fetched, remotes, [name], mayDelete);
      return changed;
    }
    const name = names[0]!;
    const held = { current: textOf(remotes.get(name)), problem };
    await store.write(async (tx) => saveCopies(tx, [{ ...(await loadCopy(tx, kind, name)), ...held }]));
    return 0;
  }
}

/** Most of a cluster is as it was, and finding that out must not keep other writers waiting. */
async function unsettled(store: Store, fetched: Fetched, remotes: Remotes, mayDelete: boolean): Promise<string[]> {
  const { kind: spec, copiesBefore } = fetched;
  const locals = new Map((await loadAll(store, spec.kind)).map((stored) => [stored.name, stored]));
  return [...new Set([...remotes.keys(), ...copiesBefore.keys(), ...locals.keys()])].filter((name) => {
    const copy = copiesBefore.get(name) ?? blankCopy(spec.kind, name);
    const decision = decide(spec, { copy, local: locals.get(name), remote: remotes.get(name) }, mayDelete);
    return decision.step !== "note" || !isDeepStrictEqual(decision.copy, copy);
  });
}

/** Stores what was fetched of one kind. A resource that the write path refuses becomes drift, and stops no other. */
export async function merge(store: Store, fetched: Fetched, mayDelete: boolean): Promise<number> {
  const remotes = new Map(fetched.documents.map((document) => [document.name, document]));
  if (fetched.kind.kind === "role") remotes.delete(ADMIN_ROLE);
  const names = await unsettled(store, fetched, remotes, mayDelete);
  let changed = 0;
  for (const some of slicesOf(names, NAMES_PER_WRITE))
    changed += await mergeNamed(store, fetched, remotes, some, mayDelete);
  return changed;
}
