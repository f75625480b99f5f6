/** Recordings on this host's disk. */
import { createReadStream, statSync } from "node:fs";
import { mkdir, mkdtemp, readdir, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Chunks } from "@/lib/recording/byte-reader";
import { packTar } from "@/lib/recording/formats/tar";
import { groupFiles, looksLikeRecording, type FileGroup } from "@/lib/recording/group-files";
import type { RecordingFile } from "@/lib/recording/read";
import { ServiceError } from "@/lib/server/errors";

const MAX_SPOOLED_BYTES = 8 * 2 ** 30;

export interface LocalRecording extends RecordingFile {
  /** The file, or what its files have in common. */
  path: string;
  bytes: number;
}

export async function* readFileRange(path: string, start = 0, size = Infinity): AsyncGenerator<Uint8Array> {
  if (size > 0) yield* createReadStream(path, { start, end: start + size - 1, highWaterMark: 2 ** 18 });
}

function open({ name, paths, combine }: FileGroup): LocalRecording {
  async function* read(): AsyncGenerator<Uint8Array> {
    if (combine === "join") {
      for (const path of paths) yield* readFileRange(path);
      return;
    }

    const members = paths.map(async (path) => {
      const { size } = await stat(path);
      return { name: basename(path), size, read: () => readFileRange(path, 0, size) };
    });
    yield* packTar(await Promise.all(members));
  }
  // A file that has gone is reported when it is read.
  const bytes = paths.reduce((sum, path) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 0);
  return { path: name, name: basename(name), bytes, read };
}

async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => !entry.isDirectory()).map((entry) => join(entry.parentPath, entry.name));
  return paths.filter(looksLikeRecording).sort();
}

/** A file that is named counts whatever its name is. One file of a legacy session brings the others with it. */
export async function filesAt(path: string): Promise<string[]> {
  if ((await stat(path)).isDirectory()) return filesUnder(path);
  const [own] = groupFiles([join(path)]);
  if (own?.combine !== "pack") return [join(path)];
  const beside = (await readdir(dirname(path))).map((name) => join(dirname(path), name));
  return groupFiles(beside).find(({ name, combine }) => name === own.name && combine === "pack")?.paths ?? own.paths;
}

export function recordingsIn(paths: readonly string[]): LocalRecording[] {
  return groupFiles(paths).map(open);
}

/** A recording is read more than once, so what can be read only once is kept in a file under `parent` meanwhile. */
export async function withSpooled<T>(chunks: Chunks, parent: string, work: (path: string) => Promise<T>): Promise<T> {
  async function* limited(): AsyncGenerator<Uint8Array> {
    let size = 0;
    for await (const chunk of chunks) {
      if ((size += chunk.length) > MAX_SPOOLED_BYTES)
        throw new ServiceError("too_large", "the recording is larger than 8 GiB");
      yield chunk;
    }
  }
  await mkdir(parent, { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(parent, "gatehouse-"));
  try {
    await writeFile(join(folder, "recording"), limited(), { mode: 0o600 });
    return await work(join(folder, "recording"));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
