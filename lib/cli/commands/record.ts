import { InvalidArgumentError, Option, type Command } from "commander";
import { durationMs } from "@/lib/cli/arguments";
import type { RecordFlags } from "@/lib/cli/recorder/record";
import { usesTarget } from "@/lib/cli/target";

function label(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value = ""] = /^([^=]{1,256})=(.{0,256})$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError("Give KEY=VALUE, each of 256 characters at most.");
  return { ...earlier, [key]: value };
}

function serverId(text: string): string {
  if (text === "" || text.length > 256) throw new InvalidArgumentError("Give 1 to 256 characters.");
  return text;
}

export function registerRecord(program: Command): void {
  usesTarget(program.command("record"))
    .description("run a shell or a command in a terminal, and record it")
    .argument("[command...]", "put -- before it; by default your shell")
    .addOption(
      new Option("--server-id <id>", "what locks and recordings call this host (default: its name)")
        .env("GATEHOUSE_SERVER_ID")
        .argParser(serverId),
    )
    .option("--label <key=value>", "a label of this host; may be repeated", label)
    .addOption(
      new Option(
        "--spool-dir <dir>",
        "where sessions wait for their upload (default: spool in the data directory)",
      ).env("GATEHOUSE_SPOOL_DIR"),
    )
    .addOption(
      new Option("--upload-timeout <duration>", "how long to retry an upload before leaving it in the spool")
        .argParser(durationMs)
        .default(120_000, "2m"),
    )
    .option("--upload", "record nothing, and upload what is left in the spool")
    .action(async (args: string[], flags: RecordFlags, command: Command) => {
      await (await import("@/lib/cli/recorder/record")).runRecord(args, flags, command);
    });
}
