import { z } from "zod";
import { header } from "./metadata";
import { dictionary, opaque, partial, stringOrStrings, strings, struct, timestamp } from "./schema";
import { parseWith } from "./validate";

const identities = z.array(partial(opaque("connector_id", "username", "user_id", "samlSingleLogoutURL")));

const spec = struct({
  roles: strings.prefault([]),
  traits: dictionary(stringOrStrings).prefault({}),
  ...z
    .object({
      expires: timestamp,
      oidc_identities: identities,
      saml_identities: identities,
      github_identities: identities,
      status: partial({
        is_locked: z.boolean(),
        locked_message: z.string(),
        locked_time: timestamp,
        lock_expires: timestamp,
        recovery_attempt_lock_expires: timestamp,
      }),
      ...opaque("created_by", "local_auth", "trusted_device_ids"),
    })
    .partial().shape,
});

export const userSchema = struct({
  ...header("user"),
  version: z.string().optional(),
  spec: spec.prefault({}),
  status: z.unknown().optional(),
});

export type User = z.output<typeof userSchema>;

/** The typed view of a user, with `spec.roles` and `spec.traits` always present. Throws `InvalidResourceError`. */
export function parseUser(value: unknown): User {
  return parseWith(userSchema, value);
}
