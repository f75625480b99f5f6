/** Watches the storage in which Teleport keeps its recordings, and never writes to it. */
import { stat } from "node:fs/promises";
import { groupFiles, looksLikeRecording } from "@/lib/recording/group-files";
import { isServiceError } from "@/lib/server/errors";
import type { BlobEntry } from "@/lib/server/recordings/storage/blob-storage";
import { openStorage } from "@/lib/server/recordings/storage/open";
import type { Row, Store } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";
import { forgetFiles, saveFile } from "./progress";
import { isOneFile, type FoundRecording } from "./take-recording";

/** How long a recording must have been left alone. An upload that went on after it was copied is a live session. */
const QUIET_MS = { file: 2000, upload: 30_000, liveUpload: 3_600_000 };
const LIGHT_BYTES = 256 * 1024;
/** Trying again would change nothing, until the file does. */
const ABOUT_THE_FILE = ["invalid", "too_large", "already_exists"];

interface Listed extends FoundRecording {
  bytes: number;
  modifiedMs: number;
  version: string;
}

type Taken = Pick<Row.FeedFile, "version" | "problem">;

/** The newest first, as those are the ones that someone is waiting for. */
async function listRecordings(uri: string): Promise<Listed[]> {
  // A folder that is missing would list as empty.
  if (uri.startsWith("file:")) await stat(new URL(uri));
  const entries = new Map<string, BlobEntry>();
  for await (const entry of (await openStorage(uri)).list()) {
    if (entry.size > 0 && looksLikeRecording(entry.key)) entries.set(entry.key, entry);
  }
  const listed = groupFiles([...entries.keys()]).map((group) => {
    const members = group.paths.map((key) => entries.get(key)!);
    const bytes = members.reduce((sum, { size }) => sum + size, 0);
    const modifiedMs = members.reduce((last, { modifiedAt }) => Math.max(last, modifiedAt.getTime()), 0);
    return { ...group, sizes: members.map(({ size }) => size), bytes, modifiedMs, version: `${bytes} ${modifiedMs}` };
  });
  return listed.sort((a, b) => b.modifiedMs - a.modifiedMs);
}

export class StorageWatcher {
  /** Remembered in the store too, so that a recording which was removed from the console does not come back. */
  #taken: Map<string, Taken> | undefined;
  /** When each waiting version was first seen, as the storage's clock may be ahead of ours. */
  #seenMs = new Map<string, number>();

  constructor(
    private readonly store: Store,
    private readonly uri: string,
    private readonly now: () => number = Date.now,
  ) {}

  /** Lists what is new, and says how things stand. A failure that may pass is thrown after the others are done. */
  async look(signal?: AbortSignal): Promise<string> {
    const { store, uri } = this;
    const taken = (this.#taken ??= new Map<string, Taken>(
      (await store.db.feedFile.findMany({ where: { source: uri } })).map((row) => [row.key, row]),
    ));
    const listed = await listRecordings(uri);
    const waiting = listed.filter(({ name, version }) => taken.get(name)?.version !== version);
    const failures: Error[] = [];
    for (const found of this.#settled(waiting, taken)) {
      signal?.throwIfAborted();
      await this.#take(found).then(
        (outcome) => taken.set(found.name, outcome),
        (cause: Error) => failures.push(new Error(`${found.name}: ${cause.message}`, { cause })),
      );
    }

    // An empty listing is more likely a disk that is not mounted.
    const present = new Set(listed.map(({ name }) => name));
    const gone = listed.length === 0 ? [] : [...taken.keys()].filter((name) => !present.has(name));
    await forgetFiles(store, uri, gone);
    for (const name of gone) taken.delete(name);

    if (failures[0]) throw failures[0];
    const refused = listed.filter(({ name }) => taken.get(name)?.problem);
    const example = refused[0] && `${refused[0].name}: ${taken.get(refused[0].name)!.problem}`;
    const problems = example ? ` Not taken: ${refused.length}, such as ${example}` : "";
    return `Recordings found in ${uri.split("?")[0]}: ${listed.length}.${problems}`;
  }

  #settled(waiting: Listed[], taken: Map<string, Taken>): Listed[] {
    const now = this.now();
    const idOf = ({ version, name }: Listed): string => `${version} ${name}`;
    this.#seenMs = new Map(waiting.map(idOf).map((id) => [id, this.#seenMs.get(id) ?? now]));
    return waiting.filter((found) => {
      const quietMs = QUIET_MS[isOneFile(found) ? "file" : taken.has(found.name) ? "liveUpload" : "upload"];
      return now - Math.min(found.modifiedMs, this.#seenMs.get(idOf(found))!) >= quietMs;
    });
  }

  async #take(found: Listed): Promise<Taken> {
    const { store, uri } = this;
    // Another replica may have taken it, and someone removed it from the console since.
    const saved = await store.db.feedFile.findFirst({
      where: { source: uri, key: found.name, version: found.version },
    });
    if (saved) return saved;
    const problem = await offThread(store, "takeRecording", { uri, found }, { light: found.bytes < LIGHT_BYTES }).then(
      () => null,
      (error: unknown) => {
        if (isServiceError(error) && ABOUT_THE_FILE.includes(error.code)) return error.message;
        throw error;
      },
    );
    await saveFile(store, { source: uri, key: found.name, version: found.version, problem });
    return { version: found.version, problem };
  }
}
