import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { readInput } from "@/lib/cli/input";
import { printAll, report } from "@/lib/cli/output";
import { onTarget, usesTarget } from "@/lib/cli/target";
import { formatDiagnostic, isError } from "@/lib/resources/diagnostic";
import { mention, SINGLE_KINDS } from "@/lib/resources/mention";

async function create(path: string, { force = false }: { force?: boolean }, command: Command): Promise<void> {
  const { name: file, bytes } = await readInput(path);
  const { readResources } = await import("@/lib/resources/read");
  const { resources, diagnostics } = readResources(bytes, { file });
  for (const diagnostic of diagnostics) report(formatDiagnostic(diagnostic));
  if (diagnostics.some(isError)) throw new CommandError("nothing was stored", EXIT.usage);
  if (resources.length === 0) throw new CommandError(`no resources found in ${file}`, EXIT.usage);

  const entries = await onTarget(command, {
    remote: async (client) => (await import("@/lib/client/resources")).sendResources(client, bytes, { force }),
    local: async (context) =>
      (await import("@/lib/server/resources/import")).importResources(context, resources, { overwrite: force }),
  }).catch((error: unknown) => {
    if ((error as { code?: unknown }).code !== "already_exists") throw error;
    throw new CommandError(`use -f or --force flag to overwrite\n${(error as Error).message}`, EXIT.failed);
  });

  const verb = (kind: string, status: string): string =>
    SINGLE_KINDS.has(kind) || (force && status !== "new") ? "updated" : "created";
  await printAll(entries.map(({ kind, name, status }) => `${mention(kind, name)} has been ${verb(kind, status)}`));
  const unchanged = entries.filter(({ status }) => status === "unchanged").length;
  if (unchanged > 0) report(`${unchanged} of ${entries.length} unchanged`);
}

export function registerCreate(program: Command): void {
  usesTarget(program.command("create"))
    .description("store the resources of a YAML or JSON file: all of them, or none")
    .argument("[file]", "as `tctl get` prints it", "-")
    .option("-f, --force", "overwrite resources that exist")
    .action(create);
}
