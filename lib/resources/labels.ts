import { fieldOf, isRecord } from "./value";

const DYNAMIC_LABEL_FIELDS = new Map([
  ["node", "cmd_labels"],
  ["app", "dynamic_labels"],
  ["db", "dynamic_labels"],
  ["kube_cluster", "dynamic_labels"],
]);

/** The labels that selectors see: the static ones, overlaid with the result of each dynamic one, even if empty. */
export function resourceLabels(resource: unknown): Map<string, string> {
  const labels = new Map<string, string>();
  const fixed = fieldOf(fieldOf(resource, "metadata"), "labels");
  if (isRecord(fixed)) for (const key of Object.keys(fixed)) labels.set(key, String(fixed[key] ?? ""));

  const field = DYNAMIC_LABEL_FIELDS.get(String(fieldOf(resource, "kind")));
  const dynamic = field && fieldOf(fieldOf(resource, "spec"), field);
  if (isRecord(dynamic)) {
    for (const key of Object.keys(dynamic)) labels.set(key, String(fieldOf(dynamic[key], "result") ?? ""));
  }
  return labels;
}

/** What people call a resource: a node's hostname, as its name is a UUID, and otherwise the name. */
export function displayName(resource: unknown): string {
  const hostname = fieldOf(resource, "kind") === "node" && fieldOf(fieldOf(resource, "spec"), "hostname");
  return String(hostname || (fieldOf(fieldOf(resource, "metadata"), "name") ?? ""));
}
