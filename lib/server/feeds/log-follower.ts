/** Follows the directory in which a Teleport auth server writes its audit log. */
import { hash } from "node:crypto";
import { open, stat, type FileHandle } from "node:fs/promises";
import { Readable } from "node:stream";
import { tryParseJson } from "@/lib/common/json";
import { storeLog } from "@/lib/server/audit/import";
import { findLogFiles } from "@/lib/server/audit/log-files";
import { SetAside } from "@/lib/server/audit/set-aside";
import { readFileRange } from "@/lib/server/recordings/local-files";
import type { Row, Store } from "@/lib/server/store/store";
import { forgetFiles, saveFile } from "./progress";

/** Progress is saved after each step. It is longer than any event. */
const STEP_BYTES = 4 * 2 ** 20;
const MARK_BYTES = 512;
/** Gzip, UTF-16 and a JSON array cannot be entered half-way. Teleport writes none of them, but those who archive do. */
const FIRST_BYTES_OF_ARCHIVES = [0x1f, 0xfe, 0xff, 0x5b];

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** A file that was replaced or truncated has other bytes before the offset. An inode would not tell: they are reused. */
async function markBefore(file: FileHandle, offset: number): Promise<string> {
  const length = Math.min(offset, MARK_BYTES);
  return hash("sha256", await readAt(file, offset - length, length));
}

function isWholeEvent(line: Buffer): boolean {
  return typeof tryParseJson(line.toString()) === "object";
}

/** Leaves off a last line that is still being written. */
function finishedLines(bytes: Buffer): Buffer {
  const end = bytes.lastIndexOf("\n") + 1;
  const isOverlong = end === 0 && bytes.length === STEP_BYTES;
  return isOverlong || isWholeEvent(bytes.subarray(end)) ? bytes : bytes.subarray(0, end);
}

type Progress = Pick<Row.FeedFile, "offset" | "version">;

async function furthest(file: FileHandle, records: (Progress | null | undefined)[]): Promise<number> {
  let offset = 0;
  for (const record of records) {
    if (record && record.offset > offset && record.version === (await markBefore(file, record.offset))) {
      offset = record.offset;
    }
  }
  return offset;
}

export class LogFollower {
  readonly #setAside: SetAside;
  /** The size and time of each file when it was last read to its end, so that a quiet one costs a `stat`. */
  readonly #stamps = new Map<string, string>();
  /** How far this process has come. The store's record may be of another machine's file with the same path. */
  readonly #reached = new Map<string, Progress>();
  #rejected = 0;

  constructor(
    private readonly store: Store,
    private readonly directory: string,
  ) {
    this.#setAside = new SetAside(store.dataDir);
  }

  /** Stores what is new, and says how things stand. A file that cannot be read is thrown after the others are done. */
  async look(signal?: AbortSignal): Promise<string> {
    const paths = (await findLogFiles([this.directory])).map(({ path }) => path);
    const failures: Error[] = [];
    for (const path of paths) {
      signal?.throwIfAborted();
      await this.#catchUp(path, signal).catch((error: NodeJS.ErrnoException) => {
        // It was rotated away just now, and the next look finds it under its new name.
        if (error.code !== "ENOENT") failures.push(error);
      });
    }
    const present = new Set(paths);
    const gone = [...this.#stamps.keys()].filter((path) => !present.has(path));
    await forgetFiles(this.store, this.directory, gone);
    for (const path of gone) for (const known of [this.#stamps, this.#reached]) known.delete(path);

    if (failures[0]) throw failures[0];
    if (paths.length === 0) throw new Error(`${this.directory} holds no log file`);
    const rejected = this.#rejected > 0 ? ` Lines set aside in ${this.#setAside.path}: ${this.#rejected}.` : "";
    return `Log files followed in ${this.directory}: ${paths.length}.${rejected}`;
  }

  async #catchUp(path: string, signal?: AbortSignal): Promise<void> {
    const { size, mtimeMs, ino } = await stat(path);
    const stamp = `${size} ${mtimeMs} ${ino}`;
    if (this.#stamps.get(path) === stamp) return;
    const place = { source: this.directory, key: path };
    const saved = await this.store.db.feedFile.findUnique({ where: { source_key: place } });
    const file = await open(path);
    try {
      let offset = await furthest(file, [saved, this.#reached.get(path)]);
      const isArchive = FIRST_BYTES_OF_ARCHIVES.includes((await readAt(file, 0, 1))[0] ?? 0);
      while (offset < size) {
        signal?.throwIfAborted();
        const lines = isArchive
          ? undefined
          : finishedLines(await readAt(file, offset, Math.min(STEP_BYTES, size - offset)));
        if (lines?.length === 0) break;
        const input = lines ? Readable.from([lines]) : readFileRange(path, 0, size);
        this.#rejected += (await storeLog(this.store, input, this.#setAside, { fed: true })).rejected;
        offset = lines ? offset + lines.length : size;
        // After the events, so that a crash between the two repeats them. The log drops what it already has.
        const progress = { offset, version: await markBefore(file, offset) };
        await saveFile(this.store, { ...place, ...progress });
        this.#reached.set(path, progress);
      }
    } finally {
      await file.close();
    }
    this.#stamps.set(path, stamp);
  }
}
