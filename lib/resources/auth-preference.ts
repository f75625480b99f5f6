import { z } from "zod";
import { quote } from "./diagnostic";
import { header } from "./metadata";
import { complain, opaque, partial, struct } from "./schema";
import { parseWith } from "./validate";
import { fieldOf } from "./value";

export const AUTH_PREFERENCE_NAME = "cluster-auth-preference";

export const LOCKING_MODES = ["strict", "best_effort"] as const;

export type LockingMode = (typeof LOCKING_MODES)[number];

const lockingMode = z
  .string()
  .superRefine((mode, context) => {
    if (mode === "" || LOCKING_MODES.some((known) => known === mode)) return;
    complain(context, [], `is wrong: locking mode ${quote(mode)} not supported`, "use strict or best_effort");
  })
  .transform((mode) => (mode || undefined) as LockingMode | undefined);

export const authPreferenceSchema = struct(
  {
    ...header("cluster_auth_preference"),
    version: z.string().optional(),
    spec: partial({
      locking_mode: lockingMode,
      type: z.string(),
      connector_name: z.string(),
      ...opaque("second_factor", "second_factors", "u2f", "webauthn", "require_session_mfa", "hardware_key"),
      ...opaque("allow_local_auth", "allow_passwordless", "allow_headless", "allow_cli_auth_via_browser"),
      ...opaque("disconnect_expired_cert", "message_of_the_day", "device_trust", "idp", "default_session_ttl"),
      ...opaque("okta", "piv_slot", "signature_algorithm_suite", "stable_unix_user_config"),
    }).prefault({}),
  },
  ({ metadata }, context) => {
    const name = fieldOf(metadata, "name");
    if (typeof name !== "string" || name === AUTH_PREFERENCE_NAME) return;
    complain(context, ["metadata", "name"], `must be ${AUTH_PREFERENCE_NAME}`, "a cluster has only one of these");
  },
);

export type AuthPreference = z.output<typeof authPreferenceSchema>;

/** Throws `InvalidResourceError`. */
export function parseAuthPreference(value: unknown): AuthPreference {
  return parseWith(authPreferenceSchema, value);
}
