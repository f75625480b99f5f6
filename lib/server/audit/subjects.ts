import { type AuditEvent, userOf } from "@/lib/audit/event";
import { isKind } from "@/lib/resources/kinds";
import type { Context } from "@/lib/server/context";
import { isServiceError } from "@/lib/server/errors";
import { resourceHistory } from "@/lib/server/resources/history";
import { getResource } from "@/lib/server/resources/queries";

/** A resource that an event is about. A deleted one still has its history. */
export interface Subject {
  kind: string;
  name: string;
  title: string;
  deleted: boolean;
}

const MOST_SUBJECTS = 12;

/** Fields that name a resource, in events of any type. */
const NAMING_FIELDS = {
  roles: "role",
  server_id: "node",
  app_name: "app",
  db_service: "db",
  kubernetes_cluster: "kube_cluster",
  desktop_name: "windows_desktop",
};

function mentions(event: AuditEvent): { kind: string; name: string }[] {
  const family = /^(\w+)\.(?:create|update|delete)d?$/.exec(event.event)?.[1];
  const changedKind = family === "resource" ? event.kind : family === "kube" ? "kube_cluster" : family;
  const named = Object.entries(NAMING_FIELDS).map(([field, kind]) => [kind, event[field]]);
  return [[changedKind, event.name], ["user", userOf(event)], ...named].flatMap(([kind, names]) =>
    [names].flat().flatMap((name) => (isKind(kind) && typeof name === "string" && name !== "" ? { kind, name } : [])),
  );
}

function unlessRefused(error: unknown): undefined {
  if (!isServiceError(error)) throw error;
}

/** Those that the console knows and the actor may see. */
export async function subjectsOf(context: Context, event: AuditEvent): Promise<Subject[]> {
  const subjects = new Map<string, Subject>();
  for (const { kind, name } of mentions(event).slice(0, MOST_SUBJECTS)) {
    const stored = await getResource(context, kind, name).catch(unlessRefused);
    const history = stored ? undefined : await resourceHistory(context, kind, name).catch(unlessRefused);
    if (stored || history?.length)
      subjects.set(`${kind}/${name}`, { kind, name, title: stored?.title ?? name, deleted: !stored });
  }
  return [...subjects.values()];
}
