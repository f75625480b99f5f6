import { existsSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { print, report, writeOut } from "@/lib/cli/output";
import { writePrivateFile } from "@/lib/cli/private-file";
import { startProgress } from "@/lib/cli/progress";
import { hostLocation, onHost, usesTarget } from "@/lib/cli/target";
import { countOf } from "@/lib/resources/count";
import type { Context } from "@/lib/server/context";

interface BackupFlags {
  force?: boolean;
  withKey?: boolean;
  recordings: boolean;
}

function destinationOf(given: string, { force }: BackupFlags): string {
  if (given === "-") {
    if (process.stdout.isTTY) throw new CommandError("a backup is not text; name a file, or use a pipe", EXIT.usage);
    return given;
  }
  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
  const path = statSync(given, { throwIfNoEntry: false })?.isDirectory()
    ? join(given, `gatehouse-${stamp}.tar`)
    : given;
  if (existsSync(path) && !force) throw new CommandError(`${path} exists; add --force to replace it`, EXIT.usage);
  return path;
}

async function writeBackup(context: Context, path: string, flags: BackupFlags): Promise<void> {
  const { backUp } = await import("@/lib/server/backup/backup");
  const { describeRows, holdsSecrets } = await import("@/lib/server/backup/holdings");
  const progress = startProgress();
  const { contents, key } = await backUp(context, {
    withRecordings: flags.recordings,
    withKey: flags.withKey ?? false,
    onEntry: (name) => progress.update(() => `Writing ${name}`),
    write: (archive) => (path === "-" ? writeOut(archive) : writePrivateFile(path, (file) => writeFile(file, archive))),
  }).finally(progress.clear);

  if (path === "-") report(`Backed up ${describeRows(contents.rows)}.`);
  else print(`Backed up ${describeRows(contents.rows)} to ${path}`);
  if (key) report("It holds the secret key: whoever has it can read every stored secret and recording.");
  else if (holdsSecrets(contents.rows)) {
    report("Its secrets are encrypted, and the secret key is not in it. Keep the key elsewhere, or add --with-key.");
  }
  const { missing } = contents;
  if (missing.length > 0) {
    throw new CommandError(
      `the backup lacks ${countOf(missing.length, "file")} that the recordings' storage should hold, such as ${missing[0]}. Is GATEHOUSE_SESSIONS_URI set as it is for the server?`,
      EXIT.failed,
    );
  }
}

async function backup(given: string, flags: BackupFlags, command: Command): Promise<void> {
  const location = hostLocation(command);
  const { lacksStore } = await import("@/lib/server/store/open");
  // Opening would make a store, and a slip in the path would pass for a good backup.
  if (await lacksStore(location)) {
    const place = location.databaseUrl
      ? "the database that DATABASE_URL names"
      : `${location.dataDir}; give --data-dir, or set DATABASE_URL`;
    throw new CommandError(`there is no store in ${place}`, EXIT.usage);
  }
  const path = destinationOf(given, flags);
  await onHost(command, (context) => writeBackup(context, path, flags));
}

export function registerBackup(program: Command): void {
  usesTarget(program.command("backup"))
    .description("write all that the console holds to one file, while it serves or not")
    .argument("<file>", "where to write it: a file, a directory for one named by the time, or - for stdout")
    .option("-f, --force", "replace the file if it exists")
    .option("--with-key", "include the secret key, without which stored secrets cannot be read")
    .option("--no-recordings", "leave out the recordings' bytes, as when their bucket has backups of its own")
    .action(backup);
}
