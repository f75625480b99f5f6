import { Option, type Command } from "commander";
import { OUTCOMES } from "@/lib/audit/event";
import { commaList, positiveCount, repeated } from "@/lib/cli/arguments";
import { usesTarget } from "@/lib/cli/target";
import type { SearchFlags } from "./audit-search";

export function registerAudit(program: Command): void {
  const audit = program.command("audit").description("import and search the audit log");

  usesTarget(audit.command("import"))
    .description("add Teleport's audit events; those that the log already holds are skipped")
    .argument("<path...>", "log files, directories of them, or - for stdin")
    .option("--json", "print the totals as JSON")
    .action(async (paths: string[], flags: { json?: boolean }, command: Command) => {
      await (await import("./audit-import")).importLogs(paths, flags, command);
    });

  usesTarget(audit.command("search"))
    .description("print the events that match, newest first")
    .argument("[text...]", "words that must all occur; each matches from the start of a word")
    .option("--type <event>", "such as user.login; may be repeated", commaList)
    .option("--user <name>", "who acted; may be repeated", repeated)
    .addOption(new Option("--outcome <outcome>", "how it ended").choices(OUTCOMES))
    .option("--from <time>", "a time (2030-01-31T12:00:00Z), a UTC day or an age (24h)")
    .option("--to <time>", "like --from; both ends are included")
    .option("--limit <count>", "stop after this many", positiveCount)
    .addOption(
      new Option("--order <order>", "which come first").choices(["newest", "oldest", "arrival"]).default("newest"),
    )
    .option("--json", "print each event's JSON on a line")
    .option("--csv", "print a spreadsheet")
    .action(async (words: string[], flags: SearchFlags, command: Command) => {
      await (await import("./audit-search")).search(words.join(" "), flags, command);
    });
}
