/** What only the audit log knows: the ids of devices, requests and bots, and which sessions are still open. */
import { parseEvent, userOf, type AuditEvent } from "@/lib/audit/event";
import { lastOfEach } from "@/lib/common/lists";
import type { LockSubject } from "@/lib/locks/match";
import type { TargetField } from "@/lib/resources/lock";
import { fieldOf } from "@/lib/resources/value";
import { MAX_PAGE_SIZE } from "@/lib/server/audit/limits";
import { searchEvents } from "@/lib/server/audit/search";
import { can } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";

/** Teleport's longest certificate, by default. A session that began before it is taken to have lost its end event. */
const LONGEST_SESSION_MS = 30 * 3_600_000;

const SESSION_STARTS = ["session.start", "db.session.start", "windows.desktop.session.start"];
const SESSION_ENDS = ["session.end", "db.session.end", "windows.desktop.session.end"];

/** The events that name each kind of id, and the path to it in them. */
const SOURCES: Partial<Record<TargetField, { types: string[]; path: string[] }>> = {
  mfa_device: { types: ["mfa.add"], path: ["mfa_device_uuid"] },
  device: { types: ["device.create", "device.enroll", "device.authenticate"], path: ["device", "device_id"] },
  access_request: { types: ["access_request.create"], path: ["id"] },
  bot_instance_id: { types: ["bot.join"], path: ["bot_instance_id"] },
  join_token: { types: ["bot.join"], path: ["token_name"] },
};

function textAt(event: AuditEvent, ...path: string[]): string | undefined {
  const found = path.reduce<unknown>(fieldOf, event);
  return typeof found === "string" && found !== "" ? found : undefined;
}

async function latest(context: Context, type: string[], from?: number): Promise<AuditEvent[]> {
  if (!can(context.actor, "list", "event")) return [];
  const { rows } = await searchEvents(context, { type, from }, { order: "newest", limit: MAX_PAGE_SIZE });
  return rows.map(({ body }) => parseEvent(body));
}

/** The ids of this kind in the latest events, each with the user whom it belongs to. */
export async function loggedIds(context: Context, field: TargetField): Promise<{ value: string; user?: string }[]> {
  const source = SOURCES[field];
  if (!source) return [];
  return (await latest(context, source.types)).flatMap((event) => {
    const [value, bot] = [textAt(event, ...source.path), textAt(event, "bot_name")];
    return value ? { value, user: bot ? `bot-${bot}` : userOf(event) } : [];
  });
}

export interface LoggedSession {
  user: string;
  /** Such as `root@web-1`. */
  place: string;
  subject: LockSubject;
}

function toSession(event: AuditEvent): LoggedSession {
  const text = (...path: string[]): string | undefined => textAt(event, ...path);
  const [user = "", login] = [userOf(event), text("login")];
  const host = text("server_hostname") ?? text("db_service") ?? text("desktop_name") ?? text("kubernetes_cluster");
  const subject = {
    user,
    login,
    server_id: text("server_id"),
    windows_desktop: text("desktop_name"),
    mfa_device: text("with_mfa"),
    device: text("trusted_device", "device_id"),
    bot_instance_id: text("bot_instance_id"),
    access_request: [event.access_requests].flat().filter((each) => typeof each === "string"),
  };
  return { user, place: [login, host].filter(Boolean).join("@"), subject };
}

/** Sessions that the log has seen start and not end. */
export async function openSessions(context: Context): Promise<LoggedSession[]> {
  const events = await latest(context, [...SESSION_STARTS, ...SESSION_ENDS], Date.now() - LONGEST_SESSION_MS);
  const ended = new Set(events.filter(({ event }) => SESSION_ENDS.includes(event)).map(({ sid }) => sid));
  const open = events.filter(({ sid, success }) => !ended.has(sid) && success !== false);
  return lastOfEach(open, ({ sid }) => sid).map(toSession);
}
