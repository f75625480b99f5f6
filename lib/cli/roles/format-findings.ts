import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { print, printable, printAll, report } from "@/lib/cli/output";
import { LINT_RULES, SEVERITIES } from "@/lib/rbac/lint/rules";
import { countOf } from "@/lib/resources/count";
import { version } from "@/package.json";
import type { LocatedFinding } from "./lint-files";

function textLines({ file, line, column, severity, rule, message, example, fix }: LocatedFinding): string[] {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  const details = [example && `  example: ${example}`, fix && `  fix: ${fix.description}`].filter(
    (each) => each !== undefined,
  );
  return [`${place}: ${severity}: ${message} [${rule}]`, ...details].map(printable);
}

function uriOf(file: string): string {
  return isAbsolute(file) ? pathToFileURL(file).href : file.split(sep).map(encodeURIComponent).join("/");
}

/** SARIF 2.1.0, which code-scanning services read. */
function toSarif(findings: readonly LocatedFinding[]): object {
  const rules = Object.entries(LINT_RULES).map(([id, { title, severity }]) => ({
    id,
    shortDescription: { text: title },
    defaultConfiguration: { level: severity },
  }));
  const results = findings.map(({ rule, severity, message, example, fix, file, line, column }) => ({
    ruleId: rule,
    ruleIndex: rules.findIndex(({ id }) => id === rule),
    level: severity,
    message: { text: [message, example && `Example: ${example}`, fix?.description].filter(Boolean).join("\n") },
    locations: file
      ? [
          {
            physicalLocation: {
              artifactLocation: { uri: uriOf(file) },
              region: { startLine: line, startColumn: column },
            },
          },
        ]
      : [],
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "gatehouse", version, rules } }, results }],
  };
}

export async function printFindings(
  findings: readonly LocatedFinding[],
  format: "text" | "json" | "sarif",
  roleCount: number,
): Promise<void> {
  if (format !== "text") return print(JSON.stringify(format === "json" ? { findings } : toSarif(findings), null, 2));
  await printAll(findings.flatMap(textLines));

  const counts = SEVERITIES.map((severity) =>
    countOf(findings.filter((finding) => finding.severity === severity).length, severity),
  );
  report(`${countOf(roleCount, "role")}: ${counts.join(", ")}`);
}
