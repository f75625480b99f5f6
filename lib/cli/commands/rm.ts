import type { Command } from "commander";
import { reference, type Reference } from "@/lib/cli/arguments";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { print } from "@/lib/cli/output";
import { onTarget, usesTarget } from "@/lib/cli/target";
import { mention } from "@/lib/resources/mention";

async function remove(given: Reference, _flags: unknown, command: Command): Promise<void> {
  const { kind, single } = (await import("@/lib/server/resources/registry")).kindHandler(given.kind);
  const name = given.name ?? single?.name;
  if (name === undefined)
    throw new CommandError("provide a full resource name to delete, such as role/dev", EXIT.usage);
  await onTarget(command, {
    local: async (context) => (await import("@/lib/server/resources/save")).deleteResource(context, kind, name),
    remote: async (client) => (await import("@/lib/client/resources")).removeResource(client, { kind, name }),
  }).catch((error: unknown) => {
    const atDefaults = name === single?.name && (error as { code?: unknown }).code === "not_found";
    if (!atDefaults) throw error;
  });
  print(
    single ? `${mention(kind, name)} has been reset to defaults` : `${kind} ${JSON.stringify(name)} has been deleted`,
  );
}

export function registerRm(program: Command): void {
  usesTarget(program.command("rm"))
    .alias("del")
    .description("delete a resource; its history stays")
    .argument("<resource>", "KIND/NAME", reference)
    .action(remove);
}
