/**
 * The stored resources in memory, for whatever reads a whole kind. Each use first asks the store for the newest entry
 * of its history, which every writer in every process adds to, so the answer is never older than the question.
 */
import { groupBy } from "@/lib/common/lists";
import { frozen } from "@/lib/server/memoized";
import { perStore } from "@/lib/server/store/per-store";
import type { Reader, Store } from "@/lib/server/store/store";
import { newestMark, type Mark } from "./history-mark";
import { byTitle } from "./order";
import { kindHandler } from "./registry";
import { fromRow, loadRows, type StoredResource } from "./stored";

/** Past this many changes, reading everything again is no slower. */
const MOST_CHANGES = 2000;
const CATCH_UP_ATTEMPTS = 3;

export interface Mirrored {
  stored: StoredResource;
  /** The text that a search looks through. */
  search: string;
}

/** All of a kind by title, frozen. It is the same array until one of them changes, and the others then stay the same. */
export type MirroredKind = readonly Mirrored[];

async function load(reader: Reader, kind: string, names?: string[]): Promise<Mirrored[]> {
  return (await loadRows(reader, kind, names)).map((row) => ({ stored: frozen(fromRow(row)), search: row.search }));
}

function sorted(entries: Mirrored[]): MirroredKind {
  return entries.sort((a, b) => byTitle(a.stored, b.stored));
}

class Mirror {
  #mark: Mark = { id: 0 };
  #kinds = new Map<string, MirroredKind>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly store: Store) {}

  async read(kinds: readonly string[]): Promise<MirroredKind[]> {
    const { revision } = await newestMark(this.store);
    const held = kinds.map((kind) => this.#kinds.get(kind));
    if (revision === this.#mark.revision && held.every((each) => each !== undefined)) return held;
    const turn = this.#queue.then(() => this.#update(kinds));
    this.#queue = turn.catch(() => {});
    return turn;
  }

  async #update(kinds: readonly string[]): Promise<MirroredKind[]> {
    await this.#catchUp();
    const found: MirroredKind[] = [];
    for (const kind of kinds) {
      if (!this.#kinds.has(kind)) this.#kinds.set(kind, sorted(await load(this.store, kind)));
      found.push(this.#kinds.get(kind)!);
    }
    return found;
  }

  async #catchUp(): Promise<void> {
    let mark = await newestMark(this.store);
    for (let attempt = 0; mark.revision !== this.#mark.revision; attempt++) {
      const changed = this.#kinds.size > 0 && attempt < CATCH_UP_ATTEMPTS ? await this.#withChanges(mark) : new Map();
      // A write in between may have been seen in part.
      const latest = changed.size > 0 ? await newestMark(this.store) : mark;
      if (latest.revision === mark.revision) [this.#kinds, this.#mark] = [changed, mark];
      mark = latest;
    }
  }

  /** The kinds that are held, as they are at `mark`. None, if the history does not lead there in few steps. */
  async #withChanges(mark: Mark): Promise<Map<string, MirroredKind>> {
    const [first, ...changes] = await this.store.db.resourceVersion.findMany({
      where: { id: { gte: this.#mark.id, lte: mark.id } },
      select: { kind: true, name: true, revision: true },
      orderBy: { id: "asc" },
      take: MOST_CHANGES,
    });
    if (first?.revision !== this.#mark.revision || changes.at(-1)?.revision !== mark.revision) return new Map();
    const kinds = new Map(this.#kinds);
    for (const [kind, group] of groupBy(changes, (change) => change.kind)) {
      const names = new Set(group.map(({ name }) => name));
      const kept = kinds.get(kind)?.filter(({ stored }) => !names.has(stored.name));
      if (kept) kinds.set(kind, sorted([...kept, ...(await load(this.store, kind, [...names]))]));
    }
    return kinds;
  }
}

const mirrorOf = perStore("resourceMirror", (store) => new Mirror(store));

/** By kind. It checks no permission. */
export async function mirrored(store: Store, kinds: readonly string[]): Promise<Map<string, MirroredKind>> {
  const followed = kinds.filter((kind) => !kindHandler(kind).changesWithoutHistory);
  const found = new Map((await mirrorOf(store).read(followed)).map((entries, index) => [followed[index]!, entries]));
  for (const kind of kinds) if (!found.has(kind)) found.set(kind, sorted(await load(store, kind)));
  return found;
}
