/** The changes that the lint page offers. Each throws `EditError` for a text that cannot be changed in place. */
import { readRoleText } from "@/components/prover/role-text";
import { SILENCE_LABEL, silencedRules, silencingEdit, type Finding } from "@/lib/rbac/lint/finding";
import type { LintRule } from "@/lib/rbac/lint/rules";
import { removal, type Edit } from "@/lib/resources/edits";
import { parseRole } from "@/lib/resources/role";
import { editYaml } from "@/lib/resources/yaml-edit";
import type { StoredText } from "@/lib/server/workbench/load";
import type { RoleChange } from "./change-dialog";

export function fixing(role: StoredText, { description, edits = [] }: NonNullable<Finding["fix"]>): RoleChange {
  return { role, text: editYaml(role.text, edits), title: `Fix ${role.name}`, description, verb: "Apply the fix" };
}

export function silencing(role: StoredText, rule: LintRule): RoleChange {
  return {
    role,
    text: editYaml(role.text, [silencingEdit(parseRole(readRoleText(role).value), rule)]),
    title: `Silence ${rule} for ${role.name}`,
    description: "A label on the role records this, so it holds on the command line too.",
    verb: "Silence",
  };
}

export function rulesSilencedIn(role: StoredText): string[] {
  return role.text.includes(SILENCE_LABEL) ? silencedRules(parseRole(readRoleText(role).value)) : [];
}

export function unsilencing(role: StoredText, rule: string): RoleChange {
  const path = ["metadata", "labels", SILENCE_LABEL];
  const value = rulesSilencedIn(role)
    .filter((other) => other !== rule)
    .join(",");
  const edits: Edit[] = value ? [{ op: "set", path, value }] : removal(readRoleText(role).value, path);
  return {
    role,
    text: editYaml(role.text, edits),
    title: `Report ${rule} for ${role.name} again`,
    description: "This takes the rule off the role's label.",
    verb: "Report again",
  };
}
