import { parseUser } from "@/lib/resources/user";
import { isRecord } from "@/lib/resources/value";
import { EVENTS } from "@/lib/server/audit/event-types";
import { requireMayConfer } from "@/lib/server/auth/administrators";
import type { KindHandler } from "./kind";

/** A cluster's user. It has no password here, but an administrator may sign a token for it. */
export const USER_KIND: KindHandler = {
  kind: "user",
  aliases: ["users"],
  events: { created: EVENTS.userCreated, updated: EVENTS.userUpdated, deleted: EVENTS.userDeleted },
  eventFields: (value) => ({ roles: parseUser(value).spec.roles }),

  /** `tctl get users --with-secrets` prints password hashes and second factors, which Gatehouse must not hold. */
  prepare(document) {
    const { kind, name, value } = document;
    const isSecret = (field: string): boolean => field.toLowerCase() === "local_auth";
    const [key, spec] = Object.entries(value).find(([field]) => field.toLowerCase() === "spec") ?? [];
    if (!key || !isRecord(spec) || !Object.keys(spec).some(isSecret)) return document;
    const kept = Object.entries(spec).filter(([field]) => !isSecret(field));
    return { kind, name, value: { ...value, [key]: Object.fromEntries(kept) } };
  },

  /** Changing a user that has a token changes what the token can do. */
  async check({ db }, actor, changes) {
    const tokens = await db.credential.findMany({ where: { accountName: null, expiresAt: { gt: new Date() } } });
    const withTokens = new Set(tokens.map(({ user }) => user));
    for (const { before, after } of changes) {
      if (!before || !withTokens.has(before.name)) continue;
      for (const side of after ? [before, after] : [before]) requireMayConfer(actor, parseUser(side.value).spec);
    }
  },

  async applied({ db }, changes) {
    for (const { action, before } of changes) {
      if (action === "deleted") await db.credential.deleteMany({ where: { user: before.name, accountName: null } });
    }
  },
};
