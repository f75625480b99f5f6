import { ADMIN_ROLE } from "@/lib/server/auth/administrators";
import { OWN_AUTHOR } from "@/lib/server/context";
import type { Store } from "@/lib/server/store/store";
import { storeChanges } from "./apply";
import { loadOne, type ResourceDocument } from "./stored";

const READ = ["list", "read"];
const WRITE = ["list", "create", "read", "update", "delete"];
const EVERYTHING = { "*": "*" };

const EDITABLE_KINDS =
  `user role role_policy lock token bot node app app_server db db_server kube_cluster kube_server windows_desktop
  trusted_cluster remote_cluster auth_connector oidc saml github login_rule access_list device integration plugin
  cluster_auth_preference cluster_networking_config session_recording_config workload_identity
  inference_model inference_policy inference_secret`.split(/\s+/);

function preset(name: string, description: string, allow: Record<string, unknown>): ResourceDocument {
  const metadata = { name, description, labels: { "teleport.internal/resource-type": "preset" } };
  const spec = { options: { max_session_ttl: "30h0m0s" }, allow, deny: {} };
  return { kind: "role", name, value: { kind: "role", version: "v7", metadata, spec } };
}

const PRESETS = [
  preset(ADMIN_ROLE, "Do everything in Gatehouse. Built in: it cannot be changed or deleted.", {
    rules: [{ resources: ["*"], verbs: ["*"] }],
  }),
  preset("access", "Reach every resource, as the logins and users in one's own traits", {
    logins: ["{{internal.logins}}"],
    node_labels: EVERYTHING,
    app_labels: EVERYTHING,
    aws_role_arns: ["{{internal.aws_role_arns}}"],
    azure_identities: ["{{internal.azure_identities}}"],
    gcp_service_accounts: ["{{internal.gcp_service_accounts}}"],
    db_labels: EVERYTHING,
    db_service_labels: EVERYTHING,
    db_names: ["{{internal.db_names}}"],
    db_roles: ["{{internal.db_roles}}"],
    db_users: ["{{internal.db_users}}"],
    kubernetes_labels: EVERYTHING,
    kubernetes_groups: ["{{internal.kubernetes_groups}}"],
    kubernetes_users: ["{{internal.kubernetes_users}}"],
    kubernetes_resources: [{ kind: "*", namespace: "*", name: "*", verbs: ["*"] }],
    windows_desktop_labels: EVERYTHING,
    windows_desktop_logins: ["{{internal.windows_logins}}"],
    rules: [
      { resources: ["event", "instance", "cluster_maintenance_config"], verbs: READ },
      { resources: ["session"], verbs: READ, where: "contains(session.participants, user.metadata.name)" },
    ],
  }),
  preset("auditor", "Read the audit log and play recordings", {
    rules: [
      {
        resources: ["session", "event", "session_tracker", "cluster_alert", "instance", "bot_instance", "notification"],
        verbs: READ,
      },
      { resources: ["security_report", "audit_query"], verbs: [...READ, "use"] },
    ],
  }),
  preset("editor", "Change roles, users, locks and the rest of the configuration", {
    rules: [
      { resources: EDITABLE_KINDS, verbs: WRITE },
      { resources: ["instance", "db_service", "autoupdate_agent_rollout"], verbs: READ },
    ],
  }),
];

/** Gives a new store its roles. It happens once, so a preset that was changed or deleted stays so. */
export async function seedPresets(store: Store): Promise<void> {
  if (await loadOne(store, "role", ADMIN_ROLE)) return;
  await store.write(async (tx) => {
    if (await loadOne(tx, "role", ADMIN_ROLE)) return;
    const changes = PRESETS.map((after) => ({ action: "created", after }) as const);
    await storeChanges(tx, changes, { by: OWN_AUTHOR, preset: true });
  });
}
