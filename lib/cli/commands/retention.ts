import type { Command } from "commander";
import { formatTable, print, report } from "@/lib/cli/output";
import { addRetentionOptions, type RetentionFlags } from "@/lib/cli/retention-options";
import { onHost, usesTarget } from "@/lib/cli/target";
import { formatCount } from "@/lib/resources/count";
import { describePeriod } from "@/lib/server/retention/period";
import type { Preview } from "@/lib/server/retention/preview";

function toJson({ periodMs, olderThan, expired, total }: Preview): object {
  return { period_seconds: periodMs ? periodMs / 1000 : null, older_than: olderThan ?? null, expired, total };
}

function toRow({ kind, periodMs, olderThan, expired, total }: Preview): string[] {
  return [
    kind,
    periodMs ? describePeriod(periodMs) : "ever",
    olderThan?.toISOString().replace(/\.\d+/, "") ?? "",
    ...[expired, total - expired].map(formatCount),
  ];
}

export function registerRetention(program: Command): void {
  addRetentionOptions(usesTarget(program.command("retention")))
    .description("show what retention would remove, without removing it")
    .option("--json", "print the counts as JSON")
    .action(async (flags: RetentionFlags & { json?: boolean }, command: Command) => {
      const { previewRetention } = await import("@/lib/server/retention/preview");
      const previews = await onHost(command, async (context) => [
        await previewRetention(context, "events", flags.eventRetention),
        await previewRetention(context, "recordings", flags.recordingRetention),
      ]);
      if (flags.json) return print(JSON.stringify(Object.fromEntries(previews.map((one) => [one.kind, toJson(one)]))));
      print(formatTable(["Kind", "Kept for", "Older than", "Would go", "Would stay"], previews.map(toRow)));
      report("Nothing was removed. Give `gatehouse serve` the same options to turn retention on.");
    });
}
