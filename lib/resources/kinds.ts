import type { z } from "zod";
import { authPreferenceSchema } from "./auth-preference";
import { inferenceModelSchema, inferencePolicySchema, inferenceSecretSchema } from "./inference";
import { appSchema, databaseSchema, kubeClusterSchema, nodeSchema, windowsDesktopSchema } from "./inventory";
import { lockSchema } from "./lock";
import { policySchema } from "./policy";
import { loginRuleSchema } from "./login-rule";
import { connectorSchema } from "./oidc";
import { recordingConfigSchema } from "./recording-config";
import { roleSchema } from "./role";
import { userSchema } from "./user";

export interface KindDefinition {
  schema: z.ZodType;
  /** The agent's record that `tctl get` prints this kind inside, and the field of its `spec` that holds it. */
  wrapper?: { kind: string; field: string };
  /** Names that Teleport's own guides have printed for a field, and the real ones. They earn a warning, not an error. */
  knownMistakes?: Readonly<Record<string, string>>;
  /** Fields of `spec` that are never stored, and what each holds. They earn a warning. */
  neverStored?: Readonly<Record<string, string>>;
}

/** Every kind that the reader takes. */
export const KINDS = {
  role: {
    schema: roleSchema,
    knownMistakes: {
      kube_labels: "kubernetes_labels",
      kube_groups: "kubernetes_groups",
      kube_users: "kubernetes_users",
      database_labels: "db_labels",
      database_users: "db_users",
      database_names: "db_names",
      record_desktop_session: "record_session.desktop",
    },
  },
  role_policy: { schema: policySchema },
  user: { schema: userSchema, neverStored: { local_auth: "password hashes and second factors" } },
  oidc: { schema: connectorSchema, knownMistakes: { name: "claim" } },
  login_rule: { schema: loginRuleSchema },
  node: { schema: nodeSchema },
  app: { schema: appSchema, wrapper: { kind: "app_server", field: "app" } },
  db: { schema: databaseSchema, wrapper: { kind: "db_server", field: "database" } },
  kube_cluster: { schema: kubeClusterSchema, wrapper: { kind: "kube_server", field: "cluster" } },
  windows_desktop: { schema: windowsDesktopSchema },
  lock: { schema: lockSchema },
  cluster_auth_preference: { schema: authPreferenceSchema },
  session_recording_config: { schema: recordingConfigSchema },
  inference_model: { schema: inferenceModelSchema },
  inference_secret: { schema: inferenceSecretSchema },
  inference_policy: { schema: inferencePolicySchema },
} satisfies Record<string, KindDefinition>;

export type Kind = keyof typeof KINDS;

export function isKind(kind: unknown): kind is Kind {
  return typeof kind === "string" && Object.hasOwn(KINDS, kind);
}
