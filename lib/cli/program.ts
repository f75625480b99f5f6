import { Command, CommanderError } from "commander";
import { ApiError } from "@/lib/client/api-client";
import { isServiceError } from "@/lib/server/errors";
import { version } from "@/package.json";
import { registerAudit } from "./commands/audit";
import { registerAuth } from "./commands/auth";
import { registerCreate } from "./commands/create";
import { registerGet } from "./commands/get";
import { registerLock } from "./commands/lock";
import { registerPlay } from "./commands/play";
import { registerRecordings } from "./commands/recordings";
import { registerRm } from "./commands/rm";
import { registerRoles } from "./commands/roles";
import { registerServe } from "./commands/serve";
import { registerUsers } from "./commands/users";
import { CommandError, EXIT } from "./exit";
import { report } from "./output";
import { addTargetOptions } from "./target";

/** Every start loads all of these, so each brings in what is heavy with `await import()` inside its action. */
const COMMANDS: ((program: Command) => void)[] = [
  registerServe,
  registerRoles,
  registerCreate,
  registerGet,
  registerRm,
  registerLock,
  registerRecordings,
  registerPlay,
  registerAuth,
  registerAudit,
  registerUsers,
];

/** Runs one command line and returns its exit code. */
export async function run(args: readonly string[]): Promise<number> {
  const program = new Command("gatehouse")
    .description("A console for Teleport admins that proves what a role change does.")
    .version(version)
    .showHelpAfterError("Add --help to see how the command is used.")
    .exitOverride();
  addTargetOptions(program);
  for (const register of COMMANDS) register(program);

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
    report(`ERROR: ${error instanceof Error ? (error.stack ?? error.message) : String(error)}`);
    return EXIT.failed;
  }
}
