import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve, sep } from "node:path";
import type { Chunks } from "@/lib/recording/byte-reader";
import { ServiceError } from "@/lib/server/errors";
import { missingBlob, type BlobEntry, type BlobStorage, type ByteRange } from "./blob-storage";

async function syncDirectory(path: string): Promise<void> {
  // Windows cannot open a directory, and does not need this.
  if (process.platform === "win32") return;
  const directory = await open(path);
  await directory.sync().finally(() => directory.close());
}

export class FileStorage implements BlobStorage {
  readonly #root: string;

  constructor(root: string) {
    this.#root = resolve(root);
  }

  async put(key: string, content: Chunks): Promise<void> {
    const path = this.#pathOf(key);
    const unfinished = `${path}.${randomUUID()}.tmp`;
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    try {
      await writeFile(unfinished, content, { mode: 0o600, flush: true });
      await rename(unfinished, path);
    } catch (error) {
      await rm(unfinished, { force: true });
      throw error;
    }
    await syncDirectory(dirname(path));
  }

  async *read(key: string, range?: ByteRange): AsyncGenerator<Uint8Array> {
    if (range && range.end <= range.start) return;
    try {
      yield* createReadStream(this.#pathOf(key), {
        start: range?.start,
        end: range && range.end - 1,
        highWaterMark: 2 ** 18,
      });
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code !== "ENOENT") throw cause;
      throw missingBlob(key, cause);
    }
  }

  delete(key: string): Promise<void> {
    return rm(this.#pathOf(key), { force: true });
  }

  async *list(folder = ""): AsyncGenerator<BlobEntry> {
    // Whoever writes here may remove a file between the listing and the look at it.
    const gone = (error: NodeJS.ErrnoException): undefined => {
      if (error.code !== "ENOENT") throw error;
    };
    for (const entry of (await readdir(join(this.#root, folder), { withFileTypes: true }).catch(gone)) ?? []) {
      const key = folder + entry.name;
      if (entry.isDirectory()) yield* this.list(`${key}/`);
      const stats = entry.isFile() ? await stat(this.#pathOf(key)).catch(gone) : undefined;
      if (stats) yield { key, size: stats.size, modifiedAt: stats.mtime };
    }
  }

  #pathOf(key: string): string {
    const path = join(this.#root, key);
    if (!path.startsWith(join(this.#root, sep)))
      throw new ServiceError("invalid", "a blob's key may not leave its storage");
    return path;
  }
}
