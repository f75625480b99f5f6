import { parseRole } from "@/lib/resources/role";

const READABLE = `node proxy auth_server tunnel cluster_auth_preference cluster_name ssh_session app app_server db
  db_server kube_cluster kube_server remote_cluster windows_desktop dynamic_windows_desktop windows_desktop_service
  vnet_config spiffe_federation saml_idp_service_provider aws_identity_center git_server`.split(/\s+/);

/** Every Teleport user holds this role after their own. A deny rule overrides it. */
export const IMPLICIT_ROLE = parseRole({
  kind: "role",
  version: "v7",
  metadata: { name: "default-implicit-role" },
  spec: {
    allow: {
      rules: [
        { resources: READABLE, verbs: ["list", "read"] },
        { resources: ["cert_authority"], verbs: ["list", "readnosecrets"] },
        { resources: ["usage_event"], verbs: ["create"] },
      ],
    },
  },
});
