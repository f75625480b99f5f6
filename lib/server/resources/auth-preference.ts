import { AUTH_PREFERENCE_NAME, parseAuthPreference, type AuthPreference } from "@/lib/resources/auth-preference";
import { editValue, type Edit } from "@/lib/resources/edits";
import { requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import type { Reader } from "@/lib/server/store/store";
import { DEFAULT_AUTH_PREFERENCE } from "./auth-preference-kind";
import { saveResource } from "./save";
import { loadOne, type ResourceValue } from "./stored";

const KIND = "cluster_auth_preference";

/** The stored one, or the defaults. It checks no permission. */
export async function loadAuthPreference(reader: Reader): Promise<AuthPreference> {
  const stored = await loadOne(reader, KIND, AUTH_PREFERENCE_NAME);
  return parseAuthPreference(stored?.value ?? DEFAULT_AUTH_PREFERENCE.value);
}

/** Sets these fields, removes those given as undefined, and keeps the rest. */
export async function updateAuthPreference(
  context: Context,
  fields: Pick<AuthPreference["spec"], "locking_mode" | "type" | "connector_name">,
): Promise<void> {
  requireMightBeAllowed(context.actor, "update", KIND);
  const stored = await loadOne(context.store, KIND, AUTH_PREFERENCE_NAME);
  const edits = Object.entries(fields).map(([field, value]): Edit => {
    const path = ["spec", field];
    return value === undefined ? { op: "remove", path } : { op: "set", path, value };
  });
  const value = editValue(stored?.value ?? DEFAULT_AUTH_PREFERENCE.value, edits) as ResourceValue;
  await saveResource(context, { ...DEFAULT_AUTH_PREFERENCE, value }, { revision: stored?.revision ?? null });
}
