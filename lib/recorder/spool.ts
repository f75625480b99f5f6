/**
 * Sessions that wait on this host for their upload. A file is a recording in Teleport's format at all times. It is
 * `<sid>.<pid>.part` while that process writes it, and `<sid>.tar` afterwards.
 */
import { hash } from "node:crypto";
import { mkdir, open, readdir, rename, stat } from "node:fs/promises";
import { uptime } from "node:os";
import { join } from "node:path";
import type { Transform } from "@/lib/recording/stream/part";
import { encodePart } from "@/lib/recording/stream/writer";
import type { RecorderSettings } from "@/lib/recording/upload-protocol";
import { codeOf } from "./link";
import type { Sink } from "./pump";

/** A write outlives the recorder at once, and the machine after at most this long. */
const SYNC_MS = 1000;
const SPOOLED = /^([\w-]+)\.(?:tar|(\d+)\.part)$/;

export interface Spooled {
  sid: string;
  path: string;
}

/** One for each console and user, as nobody else may take these sessions. */
export function spoolFolder(spoolDir: string, { console_id, user }: RecorderSettings): string {
  return join(spoolDir, hash("sha256", `${console_id} ${user}`).slice(0, 16));
}

export async function openSpool(
  folder: string,
  sid: string,
  encrypt?: Transform,
): Promise<Sink & { close(): Promise<Spooled> }> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const growing = join(folder, `${sid}.${process.pid}.part`);
  const file = await open(growing, "ax", 0o600);
  let syncing: NodeJS.Timeout | undefined;
  const sync = (): Promise<void> => {
    syncing = undefined;
    return file.datasync();
  };
  return {
    // An encrypted part costs a kilobyte here, and an RSA operation at the console.
    paceMs: encrypt ? 30 : 10,
    async keep(events) {
      await file.appendFile(await encodePart(events, { encrypt }));
      syncing ??= setTimeout(() => sync().catch(() => {}), SYNC_MS);
    },
    async close() {
      clearTimeout(syncing);
      await sync().finally(() => file.close());
      const path = join(folder, `${sid}.tar`);
      await rename(growing, path);
      return { sid, path };
    },
  };
}

async function isBeingWritten(path: string, pid: number): Promise<boolean> {
  // After a restart of the machine the number belongs to some other process.
  if ((await stat(path)).mtimeMs < Date.now() - uptime() * 1000) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Finished sessions, and those whose recorder died. */
export async function leftInSpool(folder: string): Promise<Spooled[]> {
  const left: Spooled[] = [];
  for (const name of await readdir(folder).catch((error: unknown) =>
    codeOf(error) === "ENOENT" ? [] : Promise.reject(error),
  )) {
    const [, sid, pid] = SPOOLED.exec(name) ?? [];
    const path = join(folder, name);
    if (sid && !(pid && (await isBeingWritten(path, Number(pid)).catch(() => true)))) left.push({ sid, path });
  }
  return left;
}
