import { quote } from "@/lib/resources/diagnostic";
import { parseUser } from "@/lib/resources/user";
import { EVENTS } from "@/lib/server/audit/event-types";
import { ADMIN_ROLE } from "@/lib/server/auth/administrators";
import { alwaysAllowed } from "@/lib/server/auth/permissions";
import { grantsOf, liveAccounts } from "@/lib/server/auth/principals";
import { ServiceError } from "@/lib/server/errors";
import type { Reader } from "@/lib/server/store/store";
import type { KindHandler } from "./kind";
import { loadAll } from "./stored";

const HOLDERS_NAMED = 10;

async function holdersOf(reader: Reader, role: string): Promise<string[]> {
  const accounts = (await liveAccounts(reader)).filter((account) => grantsOf(account).roles.includes(role));
  const users = (await loadAll(reader, "user")).filter(({ value }) => parseUser(value).spec.roles.includes(role));
  return [...accounts.map(({ name }) => `account ${quote(name)}`), ...users.map(({ name }) => `user ${quote(name)}`)];
}

export const ROLE_KIND: KindHandler = {
  kind: "role",
  aliases: ["roles"],
  events: { created: EVENTS.roleCreated, updated: EVENTS.roleUpdated, deleted: EVENTS.roleDeleted },

  async check(reader, actor, changes) {
    for (const { action, before } of changes) {
      if (before?.name === ADMIN_ROLE) {
        throw new ServiceError("refused", `role "${ADMIN_ROLE}" is built in, and cannot be changed or deleted`);
      }
      // As in Teleport. Were it to go, its holders would also lose its deny rules.
      const holders = action === "deleted" ? await holdersOf(reader, before.name) : [];
      if (holders.length === 0) continue;
      const more = holders.length > HOLDERS_NAMED ? ` and ${holders.length - HOLDERS_NAMED} more` : "";
      const named = alwaysAllowed(actor, "list", "user")
        ? `: ${holders.slice(0, HOLDERS_NAMED).join(", ")}${more}`
        : "";
      throw new ServiceError("refused", `failed to delete role that is still in use by a user${named}`);
    }
  },
};
