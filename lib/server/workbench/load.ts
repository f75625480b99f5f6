/** What the role editor, the lint page and the policies page hand to the browser, where the proofs are made. */
import { readMember, type Member } from "@/lib/rbac/matrix/members";
import { ADMIN_ROLE } from "@/lib/server/auth/administrators";
import { alwaysAllowed, can } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { allResources, listableKinds } from "@/lib/server/resources/queries";
import { yamlOf, type StoredResource } from "@/lib/server/resources/stored";

export interface StoredText {
  name: string;
  text: string;
  revision: string;
  editable: boolean;
}

export interface Workbench {
  roles: StoredText[];
  policies: StoredText[];
  /** The actor may not read every role and policy, so an answer about all of them may be wrong. */
  partial: boolean;
}

async function readable(context: Context, kind: string): Promise<StoredResource[]> {
  return listableKinds(context.actor).includes(kind) ? allResources(context, kind) : [];
}

/** Only what the actor may read. The caller decides whether that is enough for its page. */
export async function loadWorkbench(context: Context): Promise<Workbench> {
  const { actor } = context;
  const texts = async (kind: string): Promise<StoredText[]> =>
    (await readable(context, kind)).map((stored) => ({
      name: stored.name,
      text: yamlOf(stored),
      revision: stored.revision,
      editable: stored.name !== ADMIN_ROLE && can(actor, "update", kind, { resource: stored.value }),
    }));
  const readsAll = (kind: string): boolean => ["list", "read"].every((verb) => alwaysAllowed(actor, verb, kind));
  return {
    roles: await texts("role"),
    policies: await texts("role_policy"),
    partial: !["role", "role_policy"].every(readsAll),
  };
}

export async function loadMembers(context: Context): Promise<Member[]> {
  return (await readable(context, "user")).map(({ value }) => readMember(value));
}
