/** What the role editor, the lint page and the policies page hand to the browser, where the proofs are made. */
import type { Member } from "@/lib/rbac/matrix/members";
import { membersOf } from "@/lib/server/access/parsed";
import { ADMIN_ROLE } from "@/lib/server/auth/administrators";
import { alwaysAllowed, can, mightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { memoized } from "@/lib/server/memoized";
import { byName } from "@/lib/server/resources/order";
import { listsAll, visibleResources, type Visible } from "@/lib/server/resources/queries";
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

export const textOf = memoized((stored: StoredResource) => yamlOf(stored));

function toTexts(resources: Visible, mayUpdate: (stored: StoredResource) => boolean): StoredText[] {
  return resources.toSorted(byName).map((stored) => ({
    name: stored.name,
    text: textOf(stored),
    revision: stored.revision,
    editable: stored.name !== ADMIN_ROLE && mayUpdate(stored),
  }));
}

const editableTexts = memoized((resources: Visible) => toTexts(resources, () => true));
const readOnlyTexts = memoized((resources: Visible) => toTexts(resources, () => false));

function textsFor(actor: Actor, kind: string, resources: Visible): StoredText[] {
  if (alwaysAllowed(actor, "update", kind)) return editableTexts(resources);
  if (!mightBeAllowed(actor, "update", kind)) return readOnlyTexts(resources);
  return toTexts(resources, ({ value }) => can(actor, "update", kind, { resource: value }));
}

const workbenchesOf = memoized((roles: StoredText[], policies: StoredText[]) => ({
  whole: { roles, policies, partial: false },
  partial: { roles, policies, partial: true },
}));

/** Only what the actor may read. The caller decides whether that is enough for its page. */
export async function loadWorkbench(context: Context): Promise<Workbench> {
  const { actor } = context;
  const { role, role_policy } = await visibleResources(context, ["role", "role_policy"]);
  const { whole, partial } = workbenchesOf(textsFor(actor, "role", role), textsFor(actor, "role_policy", role_policy));
  return ["role", "role_policy"].every((kind) => listsAll(actor, kind)) ? whole : partial;
}

export async function loadMembers(context: Context): Promise<Member[]> {
  return membersOf((await visibleResources(context, ["user"])).user);
}
