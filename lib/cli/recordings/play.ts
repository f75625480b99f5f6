import { createReadStream, existsSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { unreadable } from "@/lib/cli/input";
import { printable, report, writeOut } from "@/lib/cli/output";
import { onTarget } from "@/lib/cli/target";
import type { Chunks } from "@/lib/recording/byte-reader";
import { DamageLog, isUnreadable, NotARecordingError } from "@/lib/recording/damage";
import type { EventBatches } from "@/lib/recording/event";
import { FactFinder } from "@/lib/recording/facts";
import { hasTerminal } from "@/lib/recording/kinds";
import { readRecording, type RecordingFile } from "@/lib/recording/read";
import { RENDERERS } from "@/lib/recording/render";
import type { Transform } from "@/lib/recording/stream/part";
import { filesAt, readFileRange, recordingsIn, withSpooled } from "@/lib/server/recordings/local-files";
import { inTime, type Pace } from "./pty";

export interface PlayFlags extends Pace {
  format: "pty" | keyof typeof RENDERERS;
  key?: string[];
}

async function decryptWithFiles(paths: string[]): Promise<Transform> {
  const { decryptWith } = await import("@/lib/recording/stream/envelope");
  const { readKeyFile } = await import("@/lib/server/recordings/keys/key-files");
  const read = (path: string): ReturnType<typeof readKeyFile> =>
    readKeyFile(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  return decryptWith(await Promise.all(paths.map(read)));
}

async function playFile(file: RecordingFile, flags: PlayFlags, decrypt?: Transform): Promise<void> {
  if (flags.key) decrypt = await decryptWithFiles(flags.key);
  const log = new DamageLog();
  const finder = new FactFinder();
  let count = 0;
  async function* events(): EventBatches {
    for await (const batch of readRecording(file, { report: log.report, decrypt })) {
      for (const event of batch) finder.add(event);
      count += batch.length;
      const { kind } = finder;
      if (["pty", "raw", "asciicast"].includes(flags.format) && kind && !hasTerminal(kind)) {
        throw new CommandError(`this ${kind} session has no terminal; use --format text or --format json`, EXIT.usage);
      }
      yield batch;
    }
  }
  try {
    await writeOut(flags.format === "pty" ? inTime(events(), flags) : RENDERERS[flags.format](events()));
  } catch (error) {
    throw error instanceof NotARecordingError || (error as NodeJS.ErrnoException).syscall
      ? unreadable(file.name, error)
      : error;
  }
  if (finder.unfinished) log.report(finder.unfinished);
  for (const damage of log.all) report(`${isUnreadable(damage) ? "ERROR" : "warning"}: ${printable(damage.message)}`);
  if (log.all.some(isUnreadable)) throw new CommandError("", count > 0 ? EXIT.failed : EXIT.usage);
}

function playOnce(name: string, chunks: Chunks, flags: PlayFlags): Promise<void> {
  return withSpooled(chunks, tmpdir(), (path) => playFile({ name, read: () => readFileRange(path) }, flags));
}

async function playPath(path: string, flags: PlayFlags): Promise<void> {
  const paths = await filesAt(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  const [recording, ...others] = recordingsIn(paths);
  if (!recording || others.length > 0) {
    throw new CommandError(
      `${path} holds ${recording ? others.length + 1 : "no"} recordings, and one is needed`,
      EXIT.usage,
    );
  }
  await playFile({ ...recording, name: path }, flags);
}

function playStored(sid: string, flags: PlayFlags, command: Command): Promise<void> {
  return onTarget(command, {
    async local(context) {
      const { watchRecording } = await import("@/lib/server/recordings/access");
      const { storedFile } = await import("@/lib/server/recordings/stored");
      const { openVault } = await import("@/lib/server/recordings/vault");
      const file = await storedFile(context.store, await watchRecording(context, sid, flags.format));
      await playFile(file, flags, (await openVault(context.store)).cipher.decrypt);
    },
    async remote(client) {
      await playOnce(sid, (await client.request("GET", `/sessions/${sid}/export`)).body ?? [], flags);
    },
  });
}

export function play(given: string, flags: PlayFlags, command: Command): Promise<void> {
  if (given === "-") return playOnce("stdin", process.stdin, flags);
  if (!existsSync(given)) return /^\w[\w-]*$/.test(given) ? playStored(given, flags, command) : playPath(given, flags);
  const stats = statSync(given);
  return stats.isFile() || stats.isDirectory()
    ? playPath(given, flags)
    : playOnce(given, createReadStream(given), flags);
}
