import { Option, type Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { print, report } from "@/lib/cli/output";
import { RELATIONS, type Comparison } from "@/lib/prover/types";
import type { Dialect } from "@/lib/rbac/types";
import { quote } from "@/lib/resources/diagnostic";
import type { ReadResource } from "@/lib/resources/read";
import { dialectOption, timeoutOption } from "./options";

const EXPECTATIONS = [...RELATIONS.filter((relation) => relation !== "undecided"), "interchangeable"];

interface Options {
  first?: string[];
  second?: string[];
  expect?: string;
  dialect: Dialect;
  timeout?: number;
  debug?: boolean;
  json?: boolean;
}

function pick(roles: ReadResource[], names: string[] | undefined): ReadResource[] {
  const missing = (name: string): never => {
    throw new CommandError(`${roles[0]!.file} has no role ${quote(name)}`, EXIT.usage);
  };
  return names?.map((name) => roles.find((role) => role.name === name) ?? missing(name)) ?? roles;
}

function checkOutcome({ relation, interchangeable, aspects }: Comparison, expected: string | undefined): void {
  const relations = Object.values(aspects).map((aspect) => aspect.relation);
  if (expected === "interchangeable") {
    if (interchangeable) return;
    const differs = relations.some((each) => each !== "equivalent" && each !== "undecided");
    throw differs
      ? new CommandError("the roles are not interchangeable", EXIT.failed)
      : new CommandError("", EXIT.undecided);
  }
  if (relation === "undecided") throw new CommandError("", EXIT.undecided);
  if (expected && relation !== expected)
    throw new CommandError(`expected ${expected}, but found ${relation}`, EXIT.failed);
}

async function compareFiles(firstPath: string, secondPath: string, options: Options): Promise<void> {
  const [{ checkOneStdin, readRoleFile }, { compareRoles }, { formatComparison }] = await Promise.all([
    import("./files"),
    import("@/lib/prover"),
    import("./format-comparison"),
  ]);
  // One file may serve both sides, so that two roles of one export can be compared, from stdin too.
  if (!options.first || !options.second) checkOneStdin([firstPath, secondPath]);
  const firstFile = await readRoleFile(firstPath);
  const secondFile = secondPath === firstPath ? firstFile : await readRoleFile(secondPath);
  const sides = { first: pick(firstFile, options.first), second: pick(secondFile, options.second) };

  const values = (roles: ReadResource[]): object[] => roles.map(({ value }) => value);
  const { dialect, timeout: timeoutMs, debug } = options;
  const { smtlib, ...comparison } = await compareRoles(values(sides.first), values(sides.second), {
    dialect,
    timeoutMs,
    debug,
  });
  if (smtlib) report(smtlib);
  print(options.json ? JSON.stringify(comparison, null, 2) : formatComparison(comparison, sides));
  checkOutcome(comparison, options.expect);
}

export function registerCompare(roles: Command): void {
  const names = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(",")];
  roles
    .command("compare")
    .description("prove that two roles, or two sets of roles, are equivalent, or show how they differ")
    .argument("<first>", "a file of roles, held together")
    .argument("<second>", "another")
    .option("--first <names>", "take only these roles of the first file", names)
    .option("--second <names>", "take only these roles of the second file", names)
    .addOption(new Option("--expect <relation>", "exit with 1 unless first is this to second").choices(EXPECTATIONS))
    .addOption(dialectOption())
    .addOption(timeoutOption("10s"))
    .option("--debug", "write the SMT-LIB text to stderr")
    .option("--json", "print the result of compareRoles")
    .action(compareFiles);
}
