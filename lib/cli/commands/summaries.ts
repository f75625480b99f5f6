import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { formatTable, print, printable, report } from "@/lib/cli/output";
import { onTarget, usesTarget } from "@/lib/cli/target";
import type { Backfill } from "@/lib/server/summaries/request";
import type { ConnectionTest } from "@/lib/server/summaries/test-connection";

interface BackfillFlags {
  from?: string;
  to?: string;
  start?: boolean;
  json?: boolean;
}

async function testModel(name: string, _: unknown, command: Command): Promise<void> {
  const path = `/summaries/models/${encodeURIComponent(name)}/test`;
  const { ok, message } = await onTarget(command, {
    local: async (context) => (await import("@/lib/server/summaries/test-connection")).testConnection(context, name),
    remote: async (client) => (await (await client.request("POST", path)).json()) as ConnectionTest,
  });
  if (!ok) throw new CommandError(message, EXIT.failed);
  print(printable(message));
}

async function backfill({ start, json, ...range }: BackfillFlags, command: Command): Promise<void> {
  const outcome = await onTarget(command, {
    async local(context) {
      const { parseInput } = await import("@/lib/server/web/input");
      const { recordingFilterSchema } = await import("@/lib/server/recordings/filter");
      const { estimateBackfill, startBackfill } = await import("@/lib/server/summaries/request");
      return (start ? startBackfill : estimateBackfill)(context, parseInput(recordingFilterSchema, range));
    },
    remote: async (client) =>
      (await (
        await client.request(start ? "POST" : "GET", "/summaries/backfill", { query: range })
      ).json()) as Backfill,
  });
  if (json) return print(JSON.stringify(outcome));
  const rows = outcome.models.map(({ model, recordings, tokens }) => [model, String(recordings), String(tokens)]);
  if (outcome.unmatched > 0) report(`Left out, for want of a policy or a model that runs: ${outcome.unmatched}.`);
  if (rows.length === 0) return report("There is nothing to summarise in this range.");
  print(formatTable(["Model", "Recordings", "Estimated tokens"], rows));
  report(start ? "They are queued for the server." : "Nothing was sent. Add --start to go ahead.");
  if (outcome.more) report("There are more than one backfill takes. Run it again for the rest.");
}

export function registerSummaries(program: Command): void {
  const summaries = program.command("summaries").description("test inference models, and summarise earlier recordings");

  usesTarget(summaries.command("test"))
    .description("have a model summarise two made-up lines")
    .argument("<model>", "the name of an inference_model")
    .action(testModel);

  usesTarget(summaries.command("backfill"))
    .description("estimate the tokens for the recordings that have no summary")
    .option("--from <time>", "started since a time (2030-01-31T12:00:00Z), a UTC day or an age (24h)")
    .option("--to <time>", "like --from; both ends are included")
    .option("--start", "and queue them")
    .option("--json", "print the estimate as JSON")
    .action(backfill);
}
