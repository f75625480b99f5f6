import type { Actor } from "@/lib/server/context";
import { loadOne } from "@/lib/server/resources/stored";
import type { Reader } from "@/lib/server/store/store";
import { requirePermission, type Subject } from "./permissions";
import { findAccount, grantsOf, type Grants } from "./principals";

/** Accounts fall under the rules for `user`, and look like one to a `where`. */
export function accountSubject(name: string, { roles, traits }: Grants): Subject {
  return { resource: { kind: "user", version: "v2", metadata: { name }, spec: { roles, traits } } };
}

/** The account of this name, or failing that the `user` resource. */
export async function userSubject(reader: Reader, name: string): Promise<Subject> {
  const account = await findAccount(reader, name);
  if (account) return accountSubject(name, grantsOf(account));
  const stored = await loadOne(reader, "user", name);
  return stored ? { resource: stored.value } : accountSubject(name, { roles: [], traits: {} });
}

export async function requireOnUser(reader: Reader, actor: Actor, verb: string, name: string): Promise<void> {
  requirePermission(actor, verb, "user", await userSubject(reader, name));
}
