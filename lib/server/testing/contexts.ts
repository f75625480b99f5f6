import { readResourcesOrThrow } from "@/lib/resources/read";
import { parseRole } from "@/lib/resources/role";
import { inviteAccount } from "@/lib/server/auth/accounts";
import { authenticate } from "@/lib/server/auth/authenticate";
import { redeemLink } from "@/lib/server/auth/enrolment";
import { hostContext, type Context } from "@/lib/server/context";
import { importResources } from "@/lib/server/resources/import";
import { seedPresets } from "@/lib/server/resources/presets";
import type { StoreLocation } from "@/lib/server/store/open";
import type { Engine } from "@/lib/server/store/store";
import { temporaryStore } from "@/lib/server/store/testing/stores";

export const PASSWORD = "correct horse battery";

/** The host's administrator on a new console, which lasts for the running test. */
export async function testContext(where: Engine | StoreLocation = "sqlite"): Promise<Context> {
  const store = await temporaryStore(where);
  await seedPresets(store);
  return hostContext(store);
}

export interface Rule {
  resources: string[];
  verbs: string[];
  where?: string;
}

export function roleWithRules(name: string, allow: Rule[], deny: Rule[] = []) {
  const spec = { allow: { rules: allow }, deny: { rules: deny } };
  return { kind: "role", name, value: { kind: "role", version: "v7", metadata: { name }, spec } };
}

/** The same store, as someone called "tester" with these rules and the implicit ones. Nothing is stored. */
export function contextWithRules({ store }: Context, allow: Rule[], deny: Rule[] = []): Context {
  const roles = [parseRole(roleWithRules("tested", allow, deny).value)];
  return { store, actor: { via: "session", name: "tester", roles, traits: {} } };
}

export function importText(context: Context, text: string | Uint8Array, overwrite = true) {
  return importResources(context, readResourcesOrThrow(text).resources, { overwrite });
}

export function secretOf({ path }: { path: string }): string {
  return path.split("=")[1];
}

/** A real account with `PASSWORD`, signed in. */
export async function signedInAs(inviter: Context, name: string, roles: string[]) {
  const secret = secretOf(await inviteAccount(inviter, name, { roles, traits: {} }));
  const session = await redeemLink(inviter.store, { secret, password: PASSWORD }, {});
  return { ...(await authenticate(inviter.store, { kind: "session", secret: session.secret })), session };
}

/** Every event in the log, oldest first. */
export async function loggedEvents({ store }: Context): Promise<Record<string, unknown>[]> {
  const rows = await store.db.auditEvent.findMany({ orderBy: { seq: "asc" } });
  return rows.map(({ body }) => JSON.parse(body));
}
