import { quote } from "@/lib/resources/diagnostic";
import { EVENTS } from "@/lib/server/audit/event-types";
import { ServiceError } from "@/lib/server/errors";
import { LOCK_KIND } from "@/lib/server/locks/lock-kind";
import { RECORDING_CONFIG_KIND } from "@/lib/server/recordings/config-kind";
import { AUTH_PREFERENCE_KIND } from "./auth-preference-kind";
import { CONNECTOR_KIND } from "@/lib/server/sso/connector-kind";
import { LOGIN_RULE_KIND } from "@/lib/server/sso/login-rule-kind";
import { INFERENCE_KINDS } from "@/lib/server/summaries/kinds";
import type { KindHandler } from "./kind";
import { KUBE_CLUSTER_KIND } from "./kube-cluster-kind";
import { ROLE_KIND } from "./role-kind";
import { USER_KIND } from "./user-kind";

const PLAIN_EVENTS = {
  created: EVENTS.resourceCreated,
  updated: EVENTS.resourceUpdated,
  deleted: EVENTS.resourceDeleted,
};

export const KIND_HANDLERS: readonly KindHandler[] = [
  ROLE_KIND,
  { kind: "role_policy", aliases: ["role_policies"], events: PLAIN_EVENTS },
  USER_KIND,
  CONNECTOR_KIND,
  LOGIN_RULE_KIND,
  { kind: "node", aliases: ["nodes"], events: PLAIN_EVENTS },
  {
    kind: "app",
    aliases: ["apps"],
    events: { created: EVENTS.appCreated, updated: EVENTS.appUpdated, deleted: EVENTS.appDeleted },
  },
  {
    kind: "db",
    aliases: ["dbs", "database", "databases"],
    events: { created: EVENTS.databaseCreated, updated: EVENTS.databaseUpdated, deleted: EVENTS.databaseDeleted },
  },
  KUBE_CLUSTER_KIND,
  { kind: "windows_desktop", aliases: ["windows_desktops"], events: PLAIN_EVENTS },
  LOCK_KIND,
  AUTH_PREFERENCE_KIND,
  RECORDING_CONFIG_KIND,
  ...INFERENCE_KINDS,
];

/** By its name or an alias. */
export function kindHandler(name: string): KindHandler {
  const wanted = name.toLowerCase();
  const found = KIND_HANDLERS.find(({ kind, aliases }) => kind === wanted || aliases.includes(wanted));
  if (found) return found;
  const known = KIND_HANDLERS.map(({ kind }) => kind).join(", ");
  throw new ServiceError("not_found", `Gatehouse keeps no resources of kind ${quote(name)}; it keeps ${known}`);
}
