import { hostname } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { print, printable, report } from "@/lib/cli/output";
import { onHost, remoteTarget } from "@/lib/cli/target";
import { httpLink } from "@/lib/recorder/http-link";
import { RecorderError } from "@/lib/recorder/link";
import { record, uploadLeftovers, type Recorder } from "@/lib/recorder/record";
import { systemUserName } from "@/lib/server/context";
import { resolveDataDir } from "@/lib/server/store/data-dir";

export interface RecordFlags {
  serverId?: string;
  label?: Record<string, string>;
  spoolDir?: string;
  uploadTimeout: number;
  upload?: boolean;
}

const MAX_LABELS = 32;

function stillWaiting(count: number): string {
  const sessions = count === 1 ? "1 session waits" : `${count} sessions wait`;
  return `${sessions} in the spool, for the next session or \`gatehouse record --upload\``;
}

async function upload(recorder: Recorder): Promise<void> {
  const { sent, waiting } = await uploadLeftovers(recorder);
  for (const sid of sent) print(sid);
  if (waiting > 0) throw new CommandError(stillWaiting(waiting), EXIT.failed);
  if (sent.length === 0) report("The spool is empty.");
}

async function recordSession(recorder: Recorder, command: string[], flags: RecordFlags): Promise<void> {
  const host = { login: systemUserName(), hostname: hostname(), serverId: flags.serverId ?? hostname() };
  const terminal = { input: process.stdin, output: process.stdout };

  const session = { ...host, labels: flags.label ?? {}, command };
  const { sid, mode, exitCode, refusal, failure, waiting } = await record(recorder, terminal, session);
  if (waiting > 0) report(`warning: ${stillWaiting(waiting)}`);
  if (failure && !refusal) {
    throw new CommandError(
      `the session was ended because it could not be recorded: ${printable(failure.message)}`,
      EXIT.failed,
    );
  }
  if (refusal) throw new CommandError(`the session was ended: ${printable(refusal)}`, EXIT.failed);
  if (mode !== "off" && waiting === 0) report(`Session ${sid} has been recorded.`);
  if (exitCode !== 0) throw new CommandError("", exitCode);
}

/** The process lives on, as the session still has to be ended and uploaded. */
function whenUserLeaves(): AbortSignal {
  const stop = new AbortController();
  process.on("SIGHUP", () => {
    stop.abort();
    // On its way out Node would crash, trying to restore a terminal that has gone.
    process.once("exit", () => process.removeAllListeners("SIGHUP").kill(process.pid, "SIGHUP"));
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  process.stdout.removeAllListeners("error").on("error", () => stop.abort());
  for (const stream of [process.stdin, process.stderr]) stream.on("error", () => {});
  return stop.signal;
}

export async function runRecord(args: string[], flags: RecordFlags, command: Command): Promise<void> {
  if (flags.upload && args.length > 0) throw new CommandError("--upload runs no command", EXIT.usage);
  if (Object.keys(flags.label ?? {}).length > MAX_LABELS)
    throw new CommandError(`give ${MAX_LABELS} labels at most`, EXIT.usage);
  const signal = whenUserLeaves();
  const run = (target: Pick<Recorder, "link" | "identity">): Promise<void> => {
    const spoolDir =
      flags.spoolDir || join(resolveDataDir(command.optsWithGlobals<{ dataDir?: string }>().dataDir), "spool");
    const recorder = {
      ...target,
      spoolDir,
      uploadForMs: flags.uploadTimeout,
      signal,
      tell: (line: string) => report(printable(line)),
    };
    return flags.upload ? upload(recorder) : recordSession(recorder, args, flags);
  };
  try {
    const remote = await remoteTarget(command);
    if (remote) return await run({ link: httpLink(remote), identity: remote.token });
    const { hostLink } = await import("./host-link");
    await onHost(command, (context) => {
      const link = hostLink(context);
      return run({ link, identity: context.store.dataDir }).finally(link.finish);
    });
  } catch (error) {
    throw error instanceof RecorderError ? new CommandError(printable(error.message), EXIT.failed) : error;
  }
}
