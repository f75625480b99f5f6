/** The reader's diagnostics and the linter's findings, as one list that the form, the YAML and the side panel show. */
import type { Tone } from "@/components/ui/tone";
import type { Finding } from "@/lib/rbac/lint/finding";
import { LINT_RULES, SEVERITIES, type Severity } from "@/lib/rbac/lint/rules";
import { capitalized } from "@/lib/rbac/wording";
import { formatPath, isError, type Diagnostic, type FieldPath } from "@/lib/resources/diagnostic";
import type { ReadResource } from "@/lib/resources/read";

export const SEVERITY_TONES = { error: "danger", warning: "warning", note: "accent" } satisfies Record<Severity, Tone>;

export interface Problem {
  severity: Severity;
  /** The role cannot be saved with it. */
  blocks: boolean;
  message: string;
  hint?: string;
  /** For under the field itself. */
  brief: string;
  path?: FieldPath;
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
  finding?: Finding;
}

function fromDiagnostic(diagnostic: Diagnostic): Problem {
  const { severity, message, hint, path, line, column } = diagnostic;
  const cause = path ? message.replace(`${formatPath(path)} `, "this ") : message;
  const brief = capitalized(hint ? `${cause}: ${hint}.` : `${cause}.`);
  return { severity, blocks: isError(diagnostic), message, hint, brief, path, line, column };
}

function fromFinding(finding: Finding, role: ReadResource): Problem {
  const { severity, message, example, rule, roles } = finding;
  const path = roles[0] === role.name ? finding.path : undefined;
  const { line, column, endLine, start, end } = role.locate(path ?? ["metadata", "name"]);
  // Of a clause of several lines, only the key is underlined.
  const place = { path, line, column, ...(line === endLine && { endLine, endColumn: column + end - start }) };
  return { severity, blocks: false, message, hint: example, brief: `${LINT_RULES[rule].title}.`, ...place, finding };
}

/** The worst first. */
export function problemsOf(diagnostics: Diagnostic[], findings: Finding[], role: ReadResource | undefined): Problem[] {
  const problems = [
    ...diagnostics.map(fromDiagnostic),
    ...(role ? findings.map((each) => fromFinding(each, role)) : []),
  ];
  return problems.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}
