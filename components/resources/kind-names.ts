import { capitalized } from "@/lib/rbac/wording";

interface KindNames {
  /** For a heading. */
  title: string;
  singular: string;
  plural: string;
  /** What `tctl get` calls the resources of a running cluster. */
  tctl: string;
}

export const KIND_NAMES: Record<string, KindNames> = {
  role: { title: "Roles", singular: "role", plural: "roles", tctl: "roles" },
  role_policy: { title: "Policies", singular: "policy", plural: "policies", tctl: "role_policy" },
  user: { title: "Users", singular: "user", plural: "users", tctl: "users" },
  oidc: { title: "Connectors", singular: "connector", plural: "connectors", tctl: "oidc" },
  node: { title: "Nodes", singular: "node", plural: "nodes", tctl: "nodes" },
  app: { title: "Apps", singular: "app", plural: "apps", tctl: "app_server" },
  db: { title: "Databases", singular: "database", plural: "databases", tctl: "db_server" },
  kube_cluster: {
    title: "Kubernetes clusters",
    singular: "Kubernetes cluster",
    plural: "Kubernetes clusters",
    tctl: "kube_server",
  },
  windows_desktop: { title: "Desktops", singular: "desktop", plural: "desktops", tctl: "windows_desktop" },
  lock: { title: "Locks", singular: "lock", plural: "locks", tctl: "locks" },
  inference_policy: {
    title: "Inference policies",
    singular: "inference policy",
    plural: "inference policies",
    tctl: "inference_policy",
  },
  session_recording_config: {
    title: "Recording configuration",
    singular: "recording configuration",
    plural: "recording configurations",
    tctl: "session_recording_config",
  },
  cluster_auth_preference: {
    title: "Auth preference",
    singular: "auth preference",
    plural: "auth preferences",
    tctl: "cap",
  },
};

export function namesOf(kind: string): KindNames {
  const words = kind.replaceAll("_", " ");
  const title = `${capitalized(words)}s`;
  return KIND_NAMES[kind] ?? { title, singular: words, plural: `${words}s`, tctl: kind };
}
