import { nearestName } from "@/lib/resources/spelling";
import type { Role } from "@/lib/resources/role";
import { IMPLICIT_ROLE } from "./implicit-role";

/** Each release of Teleport adds some, so a name that is not here may be right all the same. */
const KINDS = `access_graph access_list access_plugin_data access_request app_session audit_query auth_connector billing
  bot bot_instance cluster_alert cluster_audit_config cluster_config cluster_maintenance_config cluster_networking_config
  connection_diagnostic database_certificate db_service device discovery_config download event external_audit_storage
  github github_request host_cert inference_model inference_policy inference_secret installer instance integration jwt
  kube_service license lock login_rule mfa_device namespace network_restrictions notification oidc oidc_request
  okta_assignment okta_import_rule plugin plugin_data role role_policy saml saml_request security_report semaphore
  server_info session session_recording_config session_tracker static_tokens token trusted_cluster tunnel_connection
  ui_config user user_group web_session web_token workload_identity`.split(/\s+/);

/** The kind that was probably meant, if this one is neither known nor in a rule of the roles, and is a slip from one. */
export function intendedKind(kind: string, roles: readonly Role[]): string | undefined {
  const rules = [IMPLICIT_ROLE, ...roles].flatMap(({ spec }) => [spec.allow.rules ?? [], spec.deny.rules ?? []].flat());
  const known = new Set(["*", ...KINDS, ...rules.flatMap(({ resources }) => resources)]);
  if (known.has(kind)) return undefined;
  const singular = kind.toLowerCase().replace(/s$/, "");
  return known.has(singular) ? singular : nearestName(kind, known);
}
