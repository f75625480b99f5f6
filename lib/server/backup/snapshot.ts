/**
 * Recordings' bytes are outside the database, and so outside its snapshots. They are copied first, and a snapshot is
 * used only if none of its blobs changed meanwhile. Otherwise a newer one is taken, and the difference copied.
 */
import { hash } from "node:crypto";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { playbackKey } from "@/lib/server/recordings/playback-blob";
import type { BlobStorage } from "@/lib/server/recordings/storage/blob-storage";
import type { Link } from "@/lib/server/store/copy/link";
import { openSnapshot } from "@/lib/server/store/copy/open-link";
import { readTable } from "@/lib/server/store/copy/read-tables";
import { tableNamed, type Table, type TableRow } from "@/lib/server/store/copy/table";
import type { StoreLocation } from "@/lib/server/store/open";
import { reportKey } from "@/lib/server/summaries/reports";
import type { Entry } from "./archive";
import { blobEntries, type Contents } from "./format";

const MOST_ROUNDS = 20;

/** The version of a blob whose absence is no news, as a removal that was interrupted leaves its row. */
const MAY_BE_GONE = "failed";

/** For each blob, something that changes when it does. */
type Versions = Map<string, string>;

async function blobVersions(snapshot: Link, tables: readonly Table[]): Promise<Versions> {
  async function* rowsOf(name: string, wanted: string[]): AsyncGenerator<TableRow> {
    const columns = tableNamed(tables, name).columns.filter((column) => wanted.includes(column.name));
    for await (const rows of readTable(snapshot, { name, columns })) yield* rows;
  }
  const versionOf = (...cells: unknown[]): string => hash("sha1", cells.join(), "base64");
  const versions: Versions = new Map();
  // A live session's slices are the first to go.
  for await (const { key } of rowsOf("UploadSlice", ["key"])) if (key) versions.set(key as string, "");

  const reports = new Map<unknown, string>();
  for await (const { recordingId, risk, finishedAt } of rowsOf("Summary", ["recordingId", "risk", "finishedAt"])) {
    if (risk !== null) reports.set(recordingId, versionOf(finishedAt));
  }
  for await (const row of rowsOf("Recording", ["id", "sid", "state", "storageUri", "key", "storedAt", "layout"])) {
    const [sid, report] = [row.sid as string, reports.get(row.id)];
    if (row.storageUri === null && row.state !== "arriving") {
      versions.set(row.key as string, row.state === "failed" ? MAY_BE_GONE : versionOf(row.storedAt));
    }
    if (row.layout !== null) versions.set(playbackKey(sid), versionOf(row.storedAt, row.layout));
    if (report) versions.set(reportKey(sid), report);
  }
  return versions;
}

export interface Settled extends Pick<Contents, "missing" | "dropped"> {
  /** The caller closes it. */
  snapshot: Link;
}

/** Gives the blobs' entries, and returns the snapshot that they belong to. A later copy of a blob replaces an earlier. */
export async function* copyBlobs(
  location: StoreLocation,
  tables: readonly Table[],
  storage: BlobStorage,
): AsyncGenerator<Entry, Settled> {
  const tried: Versions = new Map();
  const absent = new Set<string>();
  const open = [await openSnapshot(location)];
  try {
    let wanted = await blobVersions(open[0]!, tables);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const keys = [...wanted.keys()].filter((key) => tried.get(key) !== wanted.get(key));
      for (const key of keys) {
        tried.set(key, wanted.get(key)!);
        absent.delete(key);
        try {
          yield* blobEntries(key, storage.read(key));
        } catch (error) {
          if (!isServiceError(error, "not_found")) throw error;
          absent.add(key);
        }
      }

      open.push(await openSnapshot(location));
      const later = await blobVersions(open[1]!, tables);
      // One that was read whole and has gone since is still the one that the snapshot knows.
      const overtaken = keys.filter((key) => later.get(key) !== wanted.get(key) && (later.has(key) || absent.has(key)));
      if (overtaken.length === 0) {
        return {
          snapshot: open.shift()!,
          missing: [...absent].filter((key) => wanted.has(key) && wanted.get(key) !== MAY_BE_GONE),
          dropped: [...tried.keys()].filter((key) => !wanted.has(key) || absent.has(key)),
        };
      }
      for (const key of overtaken) tried.set(key, "overtaken");
      await open.shift()!.close();
      wanted = later;
    }
    throw new ServiceError("unavailable", "the recordings kept changing while they were copied; try again");
  } finally {
    await Promise.all(open.map((link) => link.close()));
  }
}
