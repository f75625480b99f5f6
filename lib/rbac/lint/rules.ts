import type { Finding } from "./finding";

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
  undecided: { severity: "note", title: "A proof about the role could not be finished" },
} as const satisfies Record<string, { severity: Severity; title: string }>;

export type LintRule = keyof typeof LINT_RULES;

export function finding(rule: LintRule, details: Omit<Finding, "rule" | "severity">): Finding {
  return { rule, severity: LINT_RULES[rule].severity, ...details };
}
