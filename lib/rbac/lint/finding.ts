import type { Edit } from "@/lib/resources/edits";
import type { Role } from "@/lib/resources/role";
import type { LintRule } from "./rules";

export type { Finding } from "./rules";

/** A role's label that lists, with commas, the rules not to report for it. Unlike a comment, it survives `tctl`. */
export const SILENCE_LABEL = "gatehouse/lint-ignore";

export function silencedRules(role: Role): string[] {
  return (role.metadata.labels?.[SILENCE_LABEL] ?? "").split(/[\s,]+/).filter(Boolean);
}

export function silencingEdit(role: Role, rule: LintRule): Edit {
  return { op: "set", path: ["metadata", "labels", SILENCE_LABEL], value: [...silencedRules(role), rule].join(",") };
}
