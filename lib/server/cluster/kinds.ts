export interface ClusterKind {
  kind: string;
  label: string;
  /** What to ask `tctl get` for. What an agent's own file declares is listed only inside the agent's record. */
  sources: string[];
  /** When a change made in Gatehouse goes to the cluster. */
  sent: "at once" | "on request" | "never";
  /** The cluster lists only those that the identity's labels match, and renews them with each heartbeat. */
  inventory?: boolean;
}

const inventory = (kind: string, label: string, ...sources: string[]): ClusterKind => ({
  kind,
  label,
  sources,
  sent: "never",
  inventory: true,
});
const onRequest = (kind: string, label: string, source = kind): ClusterKind => ({
  kind,
  label,
  sources: [source],
  sent: "on request",
});

/** In the order in which they are stored. Users come before roles, since a role that is held cannot be deleted. */
export const CLUSTER_KINDS: readonly ClusterKind[] = [
  { kind: "lock", label: "Locks", sources: ["locks"], sent: "at once" },
  { kind: "user", label: "Users", sources: ["users"], sent: "never" },
  onRequest("role", "Roles", "roles"),
  inventory("node", "Nodes", "nodes"),
  inventory("app", "Apps", "apps", "app_server"),
  inventory("db", "Databases", "db", "db_server"),
  inventory("kube_cluster", "Kubernetes clusters", "kube_cluster", "kube_server"),
  inventory("windows_desktop", "Desktops", "windows_desktop"),
  onRequest("oidc", "Connectors"),
  onRequest("login_rule", "Login rules"),
  onRequest("inference_secret", "Inference secrets"),
  onRequest("inference_model", "Inference models"),
  onRequest("inference_policy", "Inference policies"),
];

export function clusterKind(kind: string): ClusterKind | undefined {
  return CLUSTER_KINDS.find((each) => each.kind === kind);
}
