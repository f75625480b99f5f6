import { EditError, removal } from "@/lib/resources/edits";
import { editYaml } from "@/lib/resources/yaml-edit";
import { YamlLayout } from "@/lib/resources/yaml-layout";

export const NEW_ROLE = `kind: role
version: v7
metadata:
  name: new-role
spec:
  allow:
    node_labels: {}
`;

/** What tells of the original's life in a cluster. */
const NOT_COPIED = [["revision"], ["id"], ["labels", "teleport.internal/resource-type"]];

/** The text of a new role that starts as another, comments included. */
export function copyOfRole(name: string, text: string): string {
  const role = YamlLayout.of(text)?.value;
  try {
    return editYaml(text, [
      { op: "set", path: ["metadata", "name"], value: `${name}-copy` },
      ...NOT_COPIED.flatMap((path) => removal(role, ["metadata", ...path])),
    ]);
  } catch (error) {
    // The editor then asks for another name.
    if (error instanceof EditError) return text;
    throw error;
  }
}
