import type { Command } from "commander";
import { reference, type Reference } from "@/lib/cli/arguments";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { print } from "@/lib/cli/output";
import { onTarget, usesTarget } from "@/lib/cli/target";

async function remove({ kind: alias, name }: Reference, _flags: unknown, command: Command): Promise<void> {
  if (name === undefined)
    throw new CommandError("provide a full resource name to delete, such as role/dev", EXIT.usage);
  const { kind } = (await import("@/lib/server/resources/registry")).kindHandler(alias);
  await onTarget(command, {
    local: async (context) => (await import("@/lib/server/resources/save")).deleteResource(context, kind, name),
    remote: async (client) => (await import("@/lib/client/resources")).removeResource(client, { kind, name }),
  });
  print(`${kind} ${JSON.stringify(name)} has been deleted`);
}

export function registerRm(program: Command): void {
  usesTarget(program.command("rm"))
    .alias("del")
    .description("delete a resource; its history stays")
    .argument("<resource>", "KIND/NAME", reference)
    .action(remove);
}
