import { Command, CommanderError } from "commander";
import { ApiError } from "@/lib/client/api-client";
import { isServiceError } from "@/lib/server/errors";
import { explainFault } from "@/lib/server/failure";
import { version } from "@/package.json";
import { CommandError, EXIT } from "./exit";
import { report } from "./output";
import { addTargetOptions } from "./target";

/** A command that is named first is the only one loaded. Help loads them all, so each imports what is heavy late. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  serve: async () => (await import("./commands/serve")).registerServe,
  roles: async () => (await import("./commands/roles")).registerRoles,
  create: async () => (await import("./commands/create")).registerCreate,
  get: async () => (await import("./commands/get")).registerGet,
  rm: async () => (await import("./commands/rm")).registerRm,
  lock: async () => (await import("./commands/lock")).registerLock,
  record: async () => (await import("./commands/record")).registerRecord,
  recordings: async () => (await import("./commands/recordings")).registerRecordings,
  summaries: async () => (await import("./commands/summaries")).registerSummaries,
  play: async () => (await import("./commands/play")).registerPlay,
  sso: async () => (await import("./commands/sso")).registerSso,
  login: async () => (await import("./commands/login")).registerLogin,
  auth: async () => (await import("./commands/auth")).registerAuth,
  cluster: async () => (await import("./commands/cluster")).registerCluster,
  audit: async () => (await import("./commands/audit")).registerAudit,
  forward: async () => (await import("./commands/forward")).registerForward,
  retention: async () => (await import("./commands/retention")).registerRetention,
  backup: async () => (await import("./commands/backup")).registerBackup,
  restore: async () => (await import("./commands/restore")).registerRestore,
  users: async () => (await import("./commands/users")).registerUsers,
};

/** Runs one command line and returns its exit code. */
export async function run(args: readonly string[]): Promise<number> {
  const program = new Command("gatehouse")
    .description("A console for Teleport admins that proves what a role change does.")
    .version(version)
    .showHelpAfterError("Add --help to see how the command is used.")
    .exitOverride();
  addTargetOptions(program);
  const [first = ""] = args;
  const wanted = Object.hasOwn(COMMANDS, first) ? [COMMANDS[first]!] : Object.values(COMMANDS);
  for (const load of wanted) (await load())(program);

  try {
    await program.parseAsync(args, { from: "user" });
    return EXIT.success;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.usage;
    if (error instanceof CommandError || isServiceError(error)) {
      if (error.message) report(`ERROR: ${error.message}`);
      return error.exitCode;
    }
    if (error instanceof ApiError) {
      report(`ERROR: ${error.message}`);
      return error.status === 400 || error.status === 413 ? EXIT.usage : EXIT.failed;
    }
    const fault = error instanceof Error ? (error.stack ?? error.message) : String(error);
    const [explained, path] = [explainFault(error), (error as NodeJS.ErrnoException | undefined)?.path];
    report(`ERROR: ${explained ? `${path ? `${path}: ` : ""}${explained}` : fault}`);
    return EXIT.failed;
  }
}
