import { DAY_MS } from "@/lib/common/time";
import { quote } from "@/lib/resources/diagnostic";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { requireUnlocked } from "@/lib/server/locks/in-force";
import { isAdministrator } from "./administrators";
import { issueCredential, type IssuedCredential } from "./credentials";
import { findAccount, grantsOf, grantsOfLiveUserResource, grantsOfUserResource, loadRoles } from "./principals";

const MAX_TOKEN_MS = 10 * 365 * DAY_MS;

export interface TokenRequest {
  /** An account or, if there is none of this name, a `user` resource. */
  user: string;
  ttlMs: number;
  label?: string;
}

/** People may sign tokens for themselves, and administrators for anyone. */
export async function signToken(
  { store, actor }: Context,
  { user, ttlMs, label = "" }: TokenRequest,
): Promise<IssuedCredential> {
  if (!isAdministrator(actor)) {
    // A token that could sign its successor would never expire.
    const whom = actor.via !== "session" ? `with a ${actor.via}` : user === actor.name ? undefined : "for someone else";
    if (whom) throw new ServiceError("forbidden", `access denied: only an administrator can sign a token ${whom}`);
  }
  if (!(ttlMs > 0 && ttlMs <= MAX_TOKEN_MS)) {
    throw new ServiceError("invalid", "a token's time to live must be above zero and at most ten years");
  }

  return store.write(async (tx) => {
    const account = await findAccount(tx, user);
    const grants = account ? grantsOf(account) : await grantsOfLiveUserResource(tx, user);
    if (!grants) {
      const state = (await grantsOfUserResource(tx, user)) ? "has expired" : "is not found";
      throw new ServiceError("not_found", `user ${quote(user)} ${state}`);
    }
    await loadRoles(tx, grants.roles, "not_found");
    await requireUnlocked(tx, { user, roles: grants.roles });

    const expiresAt = new Date(Math.min(Date.now() + ttlMs, account?.expiresAt?.getTime() ?? Infinity));
    const fields = { user, accountName: account?.name ?? null, label, createdBy: actor.name, expiresAt };
    const token = await issueCredential(tx, { kind: "token", ...fields });
    const identity = { user, roles: grants.roles, expires: expiresAt };
    await recordEvents(tx, actor, [{ ...EVENTS.tokenCreated, cert_type: "user", identity, credential_id: token.id }]);
    return token;
  });
}
