/** The fields of `allow` and `deny` that the form shows, by what they are about. */
import {
  AppWindow,
  Boxes,
  Database,
  Hand,
  Monitor,
  Network,
  Server,
  Wrench,
  type LucideIcon,
} from "@/components/ui/icons";
import type { LabelField } from "@/lib/resources/role";

export interface TopicField {
  path: string[];
  label: string;
  control: "labels" | "expression" | "list" | "rules";
  placeholder?: string;
  /** Shown only when it is set, or asked for. */
  rare?: boolean;
}

export interface Topic {
  title: string;
  icon: LucideIcon;
  fields: TopicField[];
}

function selector(field: LabelField): TopicField[] {
  const placeholder = 'labels["env"] != "prod"';
  return [
    { path: [field], label: "Labels", control: "labels" },
    { path: [`${field}_expression`], label: "Expression", control: "expression", placeholder, rare: true },
  ];
}

const list = (path: string, label: string): TopicField => ({
  path: path.split("."),
  label,
  control: "list",
  placeholder: "None",
});
const rareList = (path: string, label: string): TopicField => ({ ...list(path, label), rare: true });

export const TOPICS: Topic[] = [
  {
    title: "Nodes",
    icon: Server,
    fields: [
      ...selector("node_labels"),
      list("logins", "Logins"),
      rareList("host_groups", "Host groups"),
      rareList("host_sudoers", "Sudoers"),
    ],
  },
  {
    title: "Apps",
    icon: AppWindow,
    fields: [
      ...selector("app_labels"),
      rareList("aws_role_arns", "AWS roles"),
      rareList("azure_identities", "Azure identities"),
      rareList("gcp_service_accounts", "GCP service accounts"),
    ],
  },
  {
    title: "Databases",
    icon: Database,
    fields: [
      ...selector("db_labels"),
      list("db_users", "Users"),
      list("db_names", "Names"),
      rareList("db_roles", "Database roles"),
    ],
  },
  {
    title: "Kubernetes",
    icon: Boxes,
    fields: [
      ...selector("kubernetes_labels"),
      list("kubernetes_groups", "Groups"),
      rareList("kubernetes_users", "Users"),
    ],
  },
  {
    title: "Desktops",
    icon: Monitor,
    fields: [
      ...selector("windows_desktop_labels"),
      list("windows_desktop_logins", "Logins"),
      rareList("desktop_groups", "Groups"),
    ],
  },
  { title: "Leaf clusters", icon: Network, fields: selector("cluster_labels") },
  { title: "API rules", icon: Wrench, fields: [{ path: ["rules"], label: "Rules", control: "rules" }] },
  {
    title: "Access requests",
    icon: Hand,
    fields: [
      list("request.roles", "Request roles"),
      rareList("request.search_as_roles", "Search as roles"),
      rareList("review_requests.roles", "Review roles"),
    ],
  },
];
