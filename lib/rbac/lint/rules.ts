import type { FieldPath } from "@/lib/resources/diagnostic";
import type { Edit } from "@/lib/resources/edits";

/** Worst first. The names are SARIF's levels. */
export const SEVERITIES = ["error", "warning", "note"] as const;
export type Severity = (typeof SEVERITIES)[number];

export const LINT_RULES = {
  duplicate: { severity: "warning", title: "Roles are interchangeable" },
  "same-grants": { severity: "note", title: "Roles grant the same, but differ in denies or options" },
  contained: { severity: "note", title: "Another role grants all that this one does" },
  "grants-nothing": { severity: "warning", title: "The role grants nothing" },
  "cancelled-allow": { severity: "warning", title: "An allow is wholly cancelled by a deny" },
  "redundant-pattern": { severity: "note", title: "A pattern adds nothing to its neighbours" },
  "literal-regex": { severity: "warning", title: "Regex syntax is read as literal text" },
  "loose-alternation": { severity: "warning", title: "A regex's alternatives are not anchored" },
  "deny-needs-all-keys": { severity: "warning", title: "A deny with several keys needs all of them to match" },
  "deny-fails-open": { severity: "warning", title: "A templated deny fails open" },
  "deny-login-beside-labels": { severity: "warning", title: "Denied logins and deny labels apply separately" },
  "deny-login-wildcard": { severity: "error", title: "Denying the login * denies nothing" },
  "wildcard-beside-keys": { severity: "warning", title: "'*': '*' overrides the keys beside it" },
  "v3-defaults": { severity: "warning", title: "A v3 role selects everything by default" },
  "unknown-internal-trait": { severity: "error", title: "An internal trait does not exist" },
  "broken-template": { severity: "error", title: "A template cannot work" },
  "broken-regex": { severity: "error", title: "A regex does not compile" },
  "broken-expression": { severity: "error", title: "An expression cannot work" },
  "self-escalation": { severity: "warning", title: "The role can grant itself more" },
  "trait-as-pattern": { severity: "warning", title: "A user's trait acts as a pattern" },
  undecided: { severity: "note", title: "A proof about the role could not be finished" },
} as const satisfies Record<string, { severity: Severity; title: string }>;

export type LintRule = keyof typeof LINT_RULES;

export interface Finding {
  rule: LintRule;
  severity: Severity;
  /** The role that the finding is about, then any others involved. */
  roles: string[];
  message: string;
  /** The clause in the first role. Absent when it is about the role as a whole. */
  path?: FieldPath;
  /** A case that shows the effect. */
  example?: string;
  /** What to do. `edits` apply to the first role, in order, and are there only when one change is plainly right. */
  fix?: { description: string; edits?: Edit[] };
}

export function finding(rule: LintRule, details: Omit<Finding, "rule" | "severity">): Finding {
  return { rule, severity: LINT_RULES[rule].severity, ...details };
}
