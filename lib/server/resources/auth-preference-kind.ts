import { DEFAULT_MODE } from "@/lib/locks/mode";
import { AUTH_PREFERENCE_NAME } from "@/lib/resources/auth-preference";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { KindHandler } from "./kind";
import type { ResourceDocument } from "./stored";

const kind = "cluster_auth_preference";
const updated = EVENTS.authPreferenceUpdated;

export const DEFAULT_AUTH_PREFERENCE: ResourceDocument = {
  kind,
  name: AUTH_PREFERENCE_NAME,
  value: { kind, version: "v2", metadata: { name: AUTH_PREFERENCE_NAME }, spec: { locking_mode: DEFAULT_MODE } },
};

export const AUTH_PREFERENCE_KIND: KindHandler = {
  kind,
  aliases: ["cap", "cluster_auth_preferences", "cluster_authentication_preferences"],
  events: { created: updated, updated, deleted: updated },
  single: DEFAULT_AUTH_PREFERENCE,
};
