import type { Command } from "commander";
import { commaList, positiveCount, repeated } from "@/lib/cli/arguments";
import { print } from "@/lib/cli/output";
import type { SearchFlags } from "@/lib/cli/recordings/search";
import type { SummaryFlags } from "@/lib/cli/recordings/summary";
import { onTarget, usesTarget } from "@/lib/cli/target";

async function remove(sid: string, _: unknown, command: Command): Promise<void> {
  await onTarget(command, {
    local: async (context) => (await import("@/lib/server/recordings/remove")).removeRecording(context, sid),
    remote: async (client) => void (await client.request("DELETE", `/sessions/${encodeURIComponent(sid)}`)),
  });
  print(`The recording of ${sid} has been removed.`);
}

export function registerRecordings(program: Command): void {
  const recordings = program.command("recordings").description("import, search and summarise session recordings");

  usesTarget(recordings.command("import"))
    .description("store recordings and index them; doing it again changes nothing")
    .argument("<paths...>", "files, folders to look through, or - for stdin")
    .option("--json", "print a line of JSON for each recording")
    .action(async (paths: string[], flags: { json?: boolean }, command: Command) => {
      await (await import("@/lib/cli/recordings/import")).importPaths(paths, flags, command);
    });

  usesTarget(recordings.command("search"))
    .description("find text that was on screen, in a query or in a request")
    .argument("<text>", "found anywhere in a line, in any case; put -- before text that starts with a dash")
    .option("--user <name>", "whose session; may be repeated", repeated)
    .option("--kind <kind>", "ssh, k8s, db or app; may be repeated", commaList)
    .option("--label <key=value>", "a label of the target; may be repeated", repeated)
    .option("--from <time>", "started since a time (2030-01-31T12:00:00Z), a UTC day or an age (24h)")
    .option("--to <time>", "like --from; both ends are included")
    .option("--limit <count>", "stop after this many hits", positiveCount)
    .option("--json", "print each hit as a line of JSON")
    .action(async (text: string, flags: SearchFlags, command: Command) => {
      await (await import("@/lib/cli/recordings/search")).search(text, flags, command);
    });

  usesTarget(recordings.command("summary"))
    .description("show what a model made of a session, or why there is no summary")
    .argument("<sid>", "the session's id")
    .option("--again", "ask for a new summary, by the policy that matches now")
    .option("--model <name>", "ask for a new summary from this inference_model")
    .option("--wait", "wait while it is pending, and exit with 1 unless it succeeds")
    .option("--json", "print it as JSON")
    .action(async (sid: string, flags: SummaryFlags, command: Command) => {
      await (await import("@/lib/cli/recordings/summary")).showSummary(sid, flags, command);
    });

  const encryption = recordings.command("encryption").description("the keys that recordings are encrypted to");

  usesTarget(encryption.command("status"))
    .description("list the keys")
    .action(async (_: unknown, command: Command) => (await import("@/lib/cli/recorder/keys")).showKeys(command));

  usesTarget(encryption.command("rotate"))
    .description("encrypt new recordings to a new automatic key")
    .action(async (_: unknown, command: Command) => (await import("@/lib/cli/recorder/keys")).rotateKey(command));

  usesTarget(recordings.command("rm"))
    .description("remove a recording for good")
    .argument("<sid>", "the session's id")
    .action(remove);
}
