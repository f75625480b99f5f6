import type { FieldPath } from "@/lib/resources/diagnostic";
import type { Edit } from "@/lib/resources/edits";
import type { Role } from "@/lib/resources/role";
import type { LintRule, Severity } from "./rules";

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

/** A role's label that lists, with commas, the rules not to report for it. Unlike a comment, it survives `tctl`. */
export const SILENCE_LABEL = "gatehouse/lint-ignore";

export function silencedRules(role: Role): string[] {
  return (role.metadata.labels?.[SILENCE_LABEL] ?? "").split(/[\s,]+/).filter(Boolean);
}

export function silencingEdit(role: Role, rule: LintRule): Edit {
  return { op: "set", path: ["metadata", "labels", SILENCE_LABEL], value: [...silencedRules(role), rule].join(",") };
}
