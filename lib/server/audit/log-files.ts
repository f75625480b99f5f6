import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";

const LOG_NAME = /\.(log|json|jsonl|ndjson)([.-]\d+)?$|\.gz$/i;
/** Teleport keeps recordings beside its logs, in files that look like logs. */
const RECORDING_FOLDERS = new Set(["playbacks", "records", "sessions", "upload"]);
const RECORDING_NAME = /\.session\.log$|[.-](events|chunks)\.gz$/;

export interface LogFile {
  path: string;
  bytes: number;
}

/** The named files, and the logs anywhere in the named directories. Each comes once, `events.log` being only a link. */
export async function findLogFiles(paths: readonly string[]): Promise<LogFile[]> {
  const files: LogFile[] = [];
  const seen = new Set<string>();

  async function visit(path: string): Promise<void> {
    const info = await stat(path);
    // A pipe, such as the shell's <(...), has no real path.
    const identity = await realpath(path).catch(() => path);
    if (seen.has(identity)) return;
    seen.add(identity);
    if (!info.isDirectory()) return void files.push({ path, bytes: info.size });

    const entries = (await readdir(path, { withFileTypes: true })).filter(({ name }) => !name.startsWith("."));
    entries.sort((a, b) => Number(a.isSymbolicLink()) - Number(b.isSymbolicLink()) || (a.name < b.name ? -1 : 1));
    for (const { name } of entries) {
      // The link of a log directory that was copied from another machine leads nowhere.
      const target = await stat(join(path, name)).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== "ENOENT") throw error;
      });
      const isLog = target?.isFile() && LOG_NAME.test(name) && !RECORDING_NAME.test(name);
      if (isLog || (target?.isDirectory() && !RECORDING_FOLDERS.has(name))) await visit(join(path, name));
    }
  }

  for (const path of paths) await visit(path);
  return files;
}
