import { isDeepStrictEqual } from "node:util";
import { quote } from "@/lib/resources/diagnostic";
import type { Actor, Principal } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { Reader, Transaction } from "@/lib/server/store/store";
import { alwaysAllowed } from "./permissions";
import { grantsOf, loadRoles, type Grants } from "./principals";

export const ADMIN_ROLE = "gatehouse-admin";

/** Someone who can rewrite every role and user, and so could give themselves, or anyone, anything. */
export function isAdministrator(principal: Principal): boolean {
  return ["role", "user"].every((kind) =>
    ["list", "read", "create", "update"].every((verb) => alwaysAllowed(principal, verb, kind)),
  );
}

/** Only local accounts with a password count: invitations may lapse, and identity providers fail. */
async function hasAdministrator(reader: Reader): Promise<boolean> {
  for (const account of await reader.db.account.findMany({ where: { passwordHash: { not: null } } })) {
    const { roles, traits } = grantsOf(account);
    if (isAdministrator({ name: account.name, traits, roles: await loadRoles(reader, roles, "refused") })) return true;
  }
  return false;
}

/** Runs `change`, and fails the transaction if it removes the last administrator. */
export async function keepingAnAdministrator(tx: Transaction, change: () => Promise<unknown>): Promise<void> {
  const hadOne = await hasAdministrator(tx);
  await change();
  if (hadOne && !(await hasAdministrator(tx))) {
    throw new ServiceError(
      "refused",
      `this would leave nobody able to administer Gatehouse; give another account the role "${ADMIN_ROLE}" first`,
    );
  }
}

/**
 * Whoever makes, changes or resets an account can become it. So, administrators apart, that takes having at least
 * its rights: all of its roles, and no restriction that it lacks.
 */
export function requireMayConfer(actor: Actor, { roles, traits }: Grants): void {
  if (isAdministrator(actor)) return;
  const refuse = (what: string): never => {
    throw new ServiceError("forbidden", `access denied: only an administrator can manage someone ${what}`);
  };
  const held = actor.roles.map(({ metadata }) => metadata.name);
  for (const role of roles) if (!held.includes(role)) refuse(`with the role ${quote(role)}, which you do not hold`);
  for (const { metadata, spec } of actor.roles) {
    const restricts = (spec.deny.rules ?? []).length > 0;
    if (restricts && !roles.includes(metadata.name))
      refuse(`without the role ${quote(metadata.name)}, which restricts you`);
  }
  const rules = actor.roles.flatMap(({ spec }) => [...(spec.allow.rules ?? []), ...(spec.deny.rules ?? [])]);
  if (rules.some(({ where }) => where?.includes("traits")) && !isDeepStrictEqual({ ...traits }, { ...actor.traits })) {
    refuse("whose traits differ from yours, since your rules depend on traits");
  }
}
