import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { timeoutOption } from "./options";

async function check(
  policiesPath: string,
  rolesPath: string,
  options: { json?: boolean; timeout?: number },
): Promise<void> {
  const { checkPolicyFile } = await import("./check-files");
  const verdicts = await checkPolicyFile(policiesPath, rolesPath, options);
  if (verdicts.includes("broken")) throw new CommandError("", EXIT.failed);
  if (verdicts.includes("undecided")) throw new CommandError("", EXIT.undecided);
}

export function registerCheck(roles: Command): void {
  roles
    .command("check")
    .description("prove that roles keep to policies, for all users and resources")
    .argument("<policies>", "a file of role_policy resources")
    .argument("<roles>", "a file of roles")
    .option("--json", "print a verdict per policy, a line each")
    .addOption(timeoutOption("10s"))
    .action(check);
}
