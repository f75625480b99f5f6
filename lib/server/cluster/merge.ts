import { isDeepStrictEqual } from "node:util";
import { InvalidResourceError } from "@/lib/resources/diagnostic";
import { ADMIN_ROLE } from "@/lib/server/auth/administrators";
import { isServiceError } from "@/lib/server/errors";
import { loadAll, loadOne, type ResourceDocument } from "@/lib/server/resources/stored";
import type { Store, Transaction } from "@/lib/server/store/store";
import { blankCopy, loadCopies, loadCopy, saveCopies, textOf, type Copy } from "./copies";
import { decide, type Sides } from "./decide";
import type { ClusterKind } from "./kinds";
import { PULLER } from "./link";
import { queuedPushes, queuePush } from "./lock-queue";
import { keepingEveryAdministrator, take } from "./take";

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

/** Stores what was fetched of one kind. A resource that the write path refuses becomes drift, and stops no other. */
export async function merge(store: Store, fetched: Fetched, mayDelete: boolean): Promise<number> {
  const { kind } = fetched.kind;
  const remotes = new Map(fetched.documents.map((document) => [document.name, document]));
  if (kind === "role") remotes.delete(ADMIN_ROLE);
  const names = new Set([...remotes.keys(), ...fetched.copiesBefore.keys()]);
  try {
    return await store.write(async (tx) => {
      const copies = await loadCopies(tx, kind);
      const locals = new Map((await loadAll(tx, kind)).map((stored) => [stored.name, stored]));
      const all = [...new Set([...names, ...locals.keys()])].map((name) => ({
        copy: copies.get(name) ?? blankCopy(kind, name),
        local: locals.get(name),
        remote: remotes.get(name),
      }));
      return mergeSides(tx, fetched, all, mayDelete);
    });
  } catch (error) {
    refusalIn(error);
  }
  let changed = 0;
  for (const name of names) {
    const remote = remotes.get(name);
    try {
      changed += await store.write(async (tx) => {
        const sides = { copy: await loadCopy(tx, kind, name), local: await loadOne(tx, kind, name), remote };
        return mergeSides(tx, fetched, [sides], mayDelete);
      });
    } catch (error) {
      const held = { current: textOf(remote), problem: `not taken over: ${refusalIn(error)}` };
      await store.write(async (tx) => saveCopies(tx, [{ ...(await loadCopy(tx, kind, name)), ...held }]));
    }
  }
  return changed;
}
