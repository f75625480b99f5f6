import { readResourcesOrThrow, type ReadResource } from "@/lib/resources/read";

/** A role as the page shows it and the worker proves it, so that the lines marked are the lines proved. */
export interface RoleText {
  name: string;
  /** YAML of this role alone. */
  text: string;
}

export function readRoleText({ name, text }: RoleText): ReadResource {
  const [role] = readResourcesOrThrow(text, { file: name, kinds: ["role"] }).resources;
  if (!role) throw new Error(`the text of ${name} holds no role`);
  return role;
}

export function joinRoleTexts(roles: readonly RoleText[]): string {
  return roles.map(({ text }) => (text.endsWith("\n") ? text : `${text}\n`)).join("---\n");
}
