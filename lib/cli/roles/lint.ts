import { Option, type Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { SEVERITIES, type Severity } from "@/lib/rbac/lint/rules";
import { timeoutOption } from "./options";

const FORMATS = ["text", "json", "sarif"] as const;

interface Options {
  format: (typeof FORMATS)[number];
  json?: boolean;
  users?: string;
  failOn: Severity | "never";
  timeout?: number;
}

async function lint(paths: string[], options: Options): Promise<void> {
  const [{ lintFiles }, { printFindings }] = await Promise.all([import("./lint-files"), import("./format-findings")]);
  const { findings, roleCount } = await lintFiles(paths, options.users, options.timeout);
  await printFindings(findings, options.json ? "json" : options.format, roleCount);

  const failing = options.failOn === "never" ? [] : SEVERITIES.slice(0, SEVERITIES.indexOf(options.failOn) + 1);
  if (findings.some(({ severity }) => failing.includes(severity))) throw new CommandError("", EXIT.failed);
  if (failing.length > 0 && findings.some(({ rule }) => rule === "undecided"))
    throw new CommandError("", EXIT.undecided);
}

export function registerLint(roles: Command): void {
  roles
    .command("lint")
    .description("find duplicate, idle and surprising roles")
    .argument("<file...>", "roles, and any users whose traits are to be checked")
    .option("--users <file>", "further users")
    .addOption(new Option("--format <format>", "how to print the findings").choices(FORMATS).default("text"))
    .option("--json", "the same as --format json")
    .addOption(
      new Option("--fail-on <severity>", "exit with 1 for a finding this bad or worse")
        .choices([...SEVERITIES, "never"])
        .default("warning"),
    )
    .addOption(timeoutOption("2s"))
    .action(lint);
}
