import type { LabelField } from "@/lib/resources/role";

/** Git servers have no label map: `github_permissions` selects them by organisation. */
export type SelectorField = LabelField | "github_permissions";

export const SELECTOR_FIELDS = {
  node: "node_labels",
  app: "app_labels",
  db: "db_labels",
  kube_cluster: "kubernetes_labels",
  windows_desktop: "windows_desktop_labels",
  db_service: "db_service_labels",
  remote_cluster: "cluster_labels",
  user_group: "group_labels",
  workload_identity: "workload_identity_labels",
  git_server: "github_permissions",
  saml_idp_service_provider: "app_labels",
  dynamic_windows_desktop: "windows_desktop_labels",
  windows_desktop_service: "windows_desktop_labels",
} as const satisfies Record<string, SelectorField>;

export type ResourceKind = keyof typeof SELECTOR_FIELDS;

export function isResourceKind(kind: unknown): kind is ResourceKind {
  return typeof kind === "string" && Object.hasOwn(SELECTOR_FIELDS, kind);
}

/** For each selector, the first kind that it governs. */
export const DISTINCT_KINDS = (Object.keys(SELECTOR_FIELDS) as ResourceKind[]).filter(
  (kind, index, kinds) => kinds.findIndex((other) => SELECTOR_FIELDS[other] === SELECTOR_FIELDS[kind]) === index,
);

export const KIND_NOUNS: Record<ResourceKind, string> = {
  node: "node",
  app: "app",
  db: "database",
  kube_cluster: "Kubernetes cluster",
  windows_desktop: "desktop",
  db_service: "database service",
  remote_cluster: "leaf cluster",
  user_group: "user group",
  workload_identity: "workload identity",
  git_server: "Git server",
  saml_idp_service_provider: "SAML service provider",
  dynamic_windows_desktop: "desktop",
  windows_desktop_service: "desktop service",
};
