import { InvalidArgumentError, Option, type Command } from "commander";
import { print, report } from "@/lib/cli/output";
import { onTarget, usesTarget } from "@/lib/cli/target";
import { TARGET_KINDS } from "@/lib/locks/targets";
import type { QuickLock } from "@/lib/server/locks/quick-lock";

/** Commander would keep the last of two, and leave the first unlocked without a word. */
function once(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError("It cannot be repeated: run the command once for each.");
  return text;
}

function targetOptions(): [field: string, option: Option][] {
  return Object.entries(TARGET_KINDS).map(([field, { flag = field.replaceAll("_", "-"), effect }]) => {
    const description = field === "node" ? "the old name of --server-id" : `lock ${effect}`;
    return [field, new Option(`--${flag} <value>`, description).argParser(once)];
  });
}

export function registerLock(program: Command): void {
  const options = targetOptions();
  const command = usesTarget(program.command("lock")).description("create a lock; each target flag locks on its own");
  for (const [, option] of options) command.addOption(option);
  command
    .option("--message <text>", "what the locked-out person is told")
    .option("--ttl <duration>", "how long it lasts, such as 10h")
    .option("--expires <time>", "when it ends, such as 2030-01-31T12:00:00Z")
    .action(async (flags: Record<string, string | undefined>) => {
      const target = Object.fromEntries(options.map(([field, option]) => [field, flags[option.attributeName()]]));
      const request = { target, message: flags.message, ttl: flags.ttl, expires: flags.expires || undefined };
      const { lock, warnings } = await onTarget(command, {
        local: async (context) => (await import("@/lib/server/locks/quick-lock")).quickLock(context, request),
        remote: async (client) =>
          (await client.request("POST", "/locks", { json: request })).json() as Promise<QuickLock>,
      });
      print(`Created a lock with name "${lock.metadata.name}".`);
      for (const warning of warnings) report(`warning: ${warning}`);
    });
}
