import { createReadStream } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import type { ImportReport } from "@/lib/audit/import-report";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { unreadable } from "@/lib/cli/input";
import { print, printable, report } from "@/lib/cli/output";
import { startProgress } from "@/lib/cli/progress";
import { onTarget } from "@/lib/cli/target";
import { sendEvents } from "@/lib/client/events";
import { findLogFiles, type LogFile } from "@/lib/server/audit/log-files";
import type { Context } from "@/lib/server/context";

type Totals = Pick<ImportReport, "added" | "duplicates" | "rejected">;
type ImportOne = (chunks: AsyncIterable<Uint8Array>) => Promise<ImportReport>;

const STDIN: LogFile = { path: "-", bytes: 0 };

async function filesIn(paths: string[]): Promise<LogFile[]> {
  const named = paths.filter((path) => path !== STDIN.path);
  const files = await findLogFiles(named).catch((error: NodeJS.ErrnoException) => {
    throw unreadable(error.path ?? named.join(", "), error);
  });
  if (named.length > 0 && files.length === 0) {
    throw new CommandError(`there is no .log, .json, .jsonl or .gz file in ${named.join(", ")}`, EXIT.usage);
  }
  return paths.includes(STDIN.path) ? [...files, STDIN] : files;
}

function reportBadLines(name: string, { problems, rejected, set_aside: setAside }: ImportReport): void {
  for (const { line, problem } of problems) report(printable(`${name}:${line}: ${problem}`));
  if (rejected > problems.length) report(printable(`${name}: and ${rejected - problems.length} more bad lines`));
  if (setAside) report(printable(`${name}: the bad lines are set aside in ${setAside}`));
}

async function importAll(files: LogFile[], importOne: ImportOne): Promise<Totals> {
  const totals = { added: 0, duplicates: 0, rejected: 0 };
  const totalBytes = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const progress = startProgress();
  let readBytes = 0;

  async function* chunksOf(file: LogFile, name: string): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of (file === STDIN
        ? process.stdin
        : createReadStream(file.path)) as AsyncIterable<Buffer>) {
        readBytes += chunk.length;
        const percent = readBytes <= totalBytes ? ` (${Math.floor((100 * readBytes) / totalBytes)}%)` : "";
        progress.update(() => `${Math.floor(readBytes / 1e6)} MB${percent} read: ${name}`);
        yield chunk;
      }
    } catch (error) {
      throw unreadable(name, error);
    }
  }

  for (const file of files) {
    const name = file === STDIN ? "stdin" : file.path;
    const result = await importOne(chunksOf(file, name)).finally(progress.clear);
    reportBadLines(name, result);
    for (const key of ["added", "duplicates", "rejected"] as const) totals[key] += result[key];
  }
  return totals;
}

async function importLocally(context: Context, files: LogFile[]): Promise<Totals> {
  // Left alone, V8 lets garbage grow to four times what is live before it collects.
  setFlagsFromString("--heap-growing-percent=25");
  // SQLite's driver holds on to a statement's values until a collection, so the small ones come early too.
  setFlagsFromString("--minor-gc-task-trigger=20");
  const { importEventsAhead } = await import("@/lib/server/audit/import-ahead");
  const { ParseThread } = await import("@/lib/server/audit/parse-thread");
  const thread = new ParseThread(new URL("parse-thread.js", import.meta.url));
  return importAll(files, async (chunks) => {
    const result = await importEventsAhead(context, chunks, thread);
    return { ...result, set_aside: result.set_aside && join(context.store.dataDir, result.set_aside) };
  }).finally(() => thread.close());
}

export async function importLogs(paths: string[], { json }: { json?: boolean }, command: Command): Promise<void> {
  const files = await filesIn(paths);
  const { added, duplicates, rejected } = await onTarget(command, {
    local: (context) => importLocally(context, files),
    remote: (client) =>
      importAll(files, (chunks) =>
        sendEvents(client, Readable.toWeb(Readable.from(chunks, { objectMode: false })) as ReadableStream),
      ),
  });

  if (json) print(JSON.stringify({ added, duplicates, rejected }));
  else print(`Events added: ${added}. Already in the log: ${duplicates}. Bad lines: ${rejected}.`);
  if (rejected > 0) throw new CommandError("", added + duplicates > 0 ? EXIT.failed : EXIT.usage);
}
