import type { Role, RoleConditions } from "@/lib/resources/role";
import { selectorOf } from "./selector";
import type { Section } from "./types";

export type KubernetesResource = NonNullable<RoleConditions["kubernetes_resources"]>[number];

const ALL_PODS: KubernetesResource = { kind: "pod", namespace: "*", name: "*" };
const EVERYTHING: KubernetesResource = { ...ALL_PODS, kind: "*" };

const DEFAULTS: Record<Role["version"], KubernetesResource[]> = {
  v3: [ALL_PODS],
  v4: [ALL_PODS],
  v5: [ALL_PODS],
  v6: [],
  v7: [EVERYTHING],
  v8: [{ ...EVERYTHING, api_group: "*" }],
};

/** A section's `kubernetes_resources` with its version's defaults. An entry without verbs has them all. */
export function kubernetesResources(role: Role, section: Section): KubernetesResource[] {
  const written = role.spec[section].kubernetes_resources ?? [];
  const usesDefault = written.length === 0 && section === "allow" && selectorOf(role, section, "kubernetes_labels");
  return (usesDefault ? DEFAULTS[role.version] : written).map((entry) => ({
    ...entry,
    verbs: entry.verbs?.length ? entry.verbs : ["*"],
  }));
}
