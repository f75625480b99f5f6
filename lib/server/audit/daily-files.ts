/** A copy of the log on disk, laid out as Teleport's file back end lays it out. */
import { appendFile, mkdir, readdir, readFile, rename, rm, stat, symlink, truncate, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { decodeJson } from "@/lib/common/json";
import { ServiceError } from "@/lib/server/errors";
import { logFault } from "@/lib/server/log";
import { eventsAfter } from "@/lib/server/store/audit-search";
import type { Reader } from "@/lib/server/store/store";
import { MAX_PAGE_SIZE } from "./limits";

const POLL_MS = 500;
const RETRY_MS = 10_000;
const CHECKPOINT = ".gatehouse-position";
const CURRENT_LINK = "events.log";

/** All events up to `seq` are on disk, and `file` then had `bytes`. */
const checkpointSchema = z.object({
  seq: z.int().min(0),
  file: z.string().regex(/^[\d.:-]*(\.log)?$/),
  bytes: z.int(),
});
type Checkpoint = z.output<typeof checkpointSchema>;

function fileFor(now: Date): string {
  // Windows allows no colon in a name.
  return `${now.toISOString().slice(0, 10)}${process.platform === "win32" ? "" : ".00:00:00"}.log`;
}

async function sizeOf(path: string): Promise<number> {
  return (await stat(path).catch(() => undefined))?.size ?? 0;
}

async function readCheckpoint(dir: string): Promise<Checkpoint> {
  const path = join(dir, CHECKPOINT);
  if ((await sizeOf(path)) > 0) return checkpointSchema.parse(decodeJson(await readFile(path, "utf8")));
  if ((await readdir(dir)).some((name) => name.endsWith(".log"))) {
    throw new Error("it holds logs that something else wrote; give Gatehouse a directory of its own");
  }
  return { seq: 0, file: "", bytes: 0 };
}

async function saveCheckpoint(dir: string, checkpoint: Checkpoint): Promise<void> {
  await writeFile(join(dir, `${CHECKPOINT}.new`), JSON.stringify(checkpoint), { flush: true });
  await rename(join(dir, `${CHECKPOINT}.new`), join(dir, CHECKPOINT));
}

async function linkCurrent(dir: string, file: string): Promise<void> {
  const temporary = join(dir, `.${CURRENT_LINK}`);
  await rm(temporary, { force: true });
  await symlink(file, temporary);
  await rename(temporary, join(dir, CURRENT_LINK));
}

/**
 * Appends the next page of events to the file of the UTC day of `now`, and says whether more are waiting. Whatever a
 * crash left past the checkpoint is cut off first, so each event is written exactly once.
 */
export async function writeNextPage(reader: Reader, dir: string, now: Date): Promise<boolean> {
  const last = await readCheckpoint(dir);
  const { rows, hasMore } = await eventsAfter(reader, last.seq, MAX_PAGE_SIZE);
  if (rows.length === 0) return false;
  if (last.file && (await sizeOf(join(dir, last.file))) > last.bytes) await truncate(join(dir, last.file), last.bytes);

  const file = fileFor(now);
  const path = join(dir, file);
  const bytes = await sizeOf(path);
  if (file !== last.file || bytes !== last.bytes) {
    await saveCheckpoint(dir, { seq: last.seq, file, bytes });
    if (process.platform !== "win32") await linkCurrent(dir, file);
  }
  const text = rows.map(({ body }) => `${body}\n`).join("");
  await appendFile(path, text, { mode: 0o640, flush: true });
  await saveCheckpoint(dir, { seq: rows.at(-1)!.seq, file, bytes: bytes + Buffer.byteLength(text) });
  return hasMore;
}

/** Follows the log until stopped. It fails at once if the directory is unusable, and later retries for ever. */
export async function startDailyFiles(reader: Reader, dir: string): Promise<{ close(): Promise<void> }> {
  try {
    await mkdir(dir, { recursive: true, mode: 0o750 });
    await saveCheckpoint(dir, await readCheckpoint(dir));
  } catch (cause) {
    throw new ServiceError("unavailable", `cannot write the audit log to ${dir}: ${(cause as Error).message}`, {
      cause,
    });
  }

  const stop = new AbortController();
  async function follow(): Promise<void> {
    for (let isLast = false; !isLast;) {
      isLast = stop.signal.aborted;
      const pause = await writeNextPage(reader, dir, new Date()).then(
        (hasMore) => (hasMore ? 0 : POLL_MS),
        (cause: unknown) => (logFault(new Error(`cannot write the audit log to ${dir}`, { cause })), RETRY_MS),
      );
      await sleep(pause, undefined, { signal: stop.signal }).catch(() => {});
    }
  }
  const following = follow();
  return { close: () => (stop.abort(), following) };
}
