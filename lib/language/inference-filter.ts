import { attempt, type LanguageError } from "./errors";
import { memoize } from "./memo";
import { parseSyntax } from "./syntax";
import type { TypedTerm } from "./terms";
import { compileLoosely, SHARED_FUNCTIONS, type Environment } from "./where";
import { COMMON_FIELDS, fields } from "./where-names";

/** Unlike a `where`, a filter is tried against empty objects when it is saved, so its names are a closed set. */
const FIELD_TYPES = new Map([
  ...COMMON_FIELDS,
  ...fields("resource.spec", { string: "hostname addr protocol uri" }),
  ...fields("session", {
    string: `sid user login cluster_name event code uid impersonator aws_role_arn azure_identity gcp_service_account
      bot_name bot_instance_id user_cluster_name with_mfa private_key_policy required_private_key_policy
      proto namespace server_id server_hostname server_addr server_sub_kind server_version forwarded_by
      session_recording kubernetes_cluster kubernetes_pod_name kubernetes_pod_namespace kubernetes_node_name
      kubernetes_container_name kubernetes_container_image db_service db_name db_user db_protocol db_uri db_type
      db_origin db_aws_region db_aws_redshift_cluster_id db_gcp_project_id db_gcp_instance_id`,
    other: "user_kind user_origin trusted_device",
  }),
]);

const FILTER: Environment = { functions: SHARED_FUNCTIONS, fieldType: (path) => FIELD_TYPES.get(path.join(".")) };

/** Compiles an inference policy's filter. Teleport saves one that is no condition, and only fails when it runs it. */
export const parseInferenceFilter = memoize((source): { value: TypedTerm | undefined } | LanguageError =>
  attempt(() => ({ value: compileLoosely(parseSyntax(source), FILTER) })),
);
