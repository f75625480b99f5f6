/** Anyone whose roles reach nodes may record their own terminal. Anything else takes `create` on `session`. */
import { textsOf, type SessionEvent } from "@/lib/recording/event";
import { CLOSING } from "@/lib/recording/facts";
import { parseRole } from "@/lib/resources/role";
import { can, requireMightBeAllowed, requirePermission } from "@/lib/server/auth/permissions";
import type { Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";

const TERMINAL_EVENTS = new Set([
  "session.start",
  "print",
  "resize",
  "client.disconnect",
  "session.leave",
  "session.end",
]);

const OWN_SESSIONS = parseRole({
  kind: "role",
  version: "v7",
  metadata: { name: "own-sessions" },
  spec: { allow: { rules: [{ resources: ["session"], verbs: ["create"] }] } },
});

/** As one more role, so that a rule which denies `create` on `session` still has the last word. */
function withOwnSessions(actor: Actor): Actor {
  const reachesNodes = actor.roles.some(
    ({ spec: { allow } }) => Object.keys(allow.node_labels ?? {}).length > 0 || allow.node_labels_expression,
  );
  return reachesNodes ? { ...actor, roles: [...actor.roles, OWN_SESSIONS] } : actor;
}

export function requireMightRecord(actor: Actor): void {
  requireMightBeAllowed(withOwnSessions(actor), "create", "session");
}

export function requireOwnTerminal(user: string, events: readonly SessionEvent[]): void {
  const foreign = events.find(
    (event) =>
      !TERMINAL_EVENTS.has(event.event) ||
      [event.user ?? user, ...textsOf(event, "participants")].some((name) => name !== user),
  );
  if (!foreign) return;
  const cause = `event ${foreign.ei} is not of a terminal session of ${user} alone`;
  throw new ServiceError("forbidden", `access denied to perform action "create" on "session": ${cause}`);
}

export function requireMayRecord(
  actor: Actor,
  session: Record<string, unknown>,
  events: readonly SessionEvent[],
): void {
  // The recording will be judged by its own first and last events, which may say something else than its tracker.
  const claims = events
    .filter(({ ei, event }) => ei === 0 || CLOSING.test(event))
    .map((event) => ({ ...session, ...event }));
  if ([session, ...claims].every((claim) => can(actor, "create", "session", { session: claim }))) return;
  requirePermission(withOwnSessions(actor), "create", "session", { session });
  requireOwnTerminal(actor.name, events);
}
