import { createReadStream } from "node:fs";
import { mkdir, mkdtemp, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { CommandError } from "@/lib/cli/exit";
import { unreadable } from "@/lib/cli/input";
import { print, printable, report } from "@/lib/cli/output";
import { startProgress } from "@/lib/cli/progress";
import { withScratch } from "@/lib/cli/scratch";
import { hostLocation, onHost, usesTarget } from "@/lib/cli/target";
import { countOf } from "@/lib/resources/count";
import { isServiceError } from "@/lib/server/errors";

interface RestoreFlags {
  force?: boolean;
  check?: boolean;
}

const LOCKS_NAMED = 20;

/** A backup is read twice, so one from a pipe is kept in a file meanwhile. */
async function withFile(path: string, dataDir: string, work: (path: string) => Promise<void>): Promise<void> {
  const stats = path === "-" ? undefined : await stat(path).catch((cause) => Promise.reject(unreadable(path, cause)));
  if (stats && !stats.isFIFO()) return work(path);
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(dataDir, "restore-"));
  await withScratch(folder, async () => {
    await writeFile(join(folder, "backup"), stats ? createReadStream(path) : process.stdin);
    await work(join(folder, "backup"));
  });
}

function reportLifted(locks: string[]): void {
  if (locks.length === 0) return;
  report(`warning: this lifted or shortened ${countOf(locks.length, "lock")}, made or changed after the backup:`);
  for (const lock of locks.slice(0, LOCKS_NAMED)) report(`  ${printable(lock)}`);
  if (locks.length > LOCKS_NAMED) report("  and more, which the store.restore event lists");
}

async function restoreFrom(path: string, name: string, flags: RestoreFlags, command: Command): Promise<void> {
  const { inspectBackup } = await import("@/lib/server/backup/inspect");
  const { describeRows } = await import("@/lib/server/backup/holdings");
  const progress = startProgress();
  const backup = await inspectBackup(path, (entry) => progress.update(() => `Checking ${entry}`))
    .finally(progress.clear)
    .catch((cause: unknown) => {
      if (!isServiceError(cause)) throw unreadable(name, cause);
      throw new CommandError(`cannot restore ${name}: ${cause.message}`, cause.exitCode, { cause });
    });
  const { header, contents } = backup;
  const described = `${describeRows(contents.rows)}, as of ${header.createdAt}`;
  if (flags.check) return print(`${name} is whole. It holds ${described}.`);

  const { restoreBackup } = await import("@/lib/server/backup/restore");
  const { liftedLocks, warnings } = await onHost(command, (context) =>
    restoreBackup(context, path, backup, {
      replace: flags.force ?? false,
      onEntry: (entry) => progress.update(() => `Restoring ${entry}`),
    }),
  ).finally(progress.clear);
  print(`Restored ${described}.`);
  reportLifted(liftedLocks);
  for (const warning of warnings) report(`warning: ${warning}`);
}

export function registerRestore(program: Command): void {
  usesTarget(program.command("restore"))
    .description("put a backup into the store, which is PostgreSQL if DATABASE_URL is set")
    .argument("<file>", "from `gatehouse backup`, or - for stdin")
    .option("-f, --force", "replace all that the console holds; without it, the console must be empty")
    .option("--check", "only read the backup through, and say whether it is whole")
    .action((given: string, flags: RestoreFlags, command: Command) =>
      withFile(given, hostLocation(command).dataDir, (path) =>
        restoreFrom(path, given === "-" ? "stdin" : given, flags, command),
      ),
    );
}
