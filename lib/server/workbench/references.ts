import { stringsAt } from "@/lib/resources/strings-at";
import { listAccounts } from "@/lib/server/auth/accounts";
import type { Context } from "@/lib/server/context";
import { listableKinds, listResources } from "@/lib/server/resources/queries";

const inBothSections = (...fields: string[]): string[] =>
  fields.flatMap((field) => [`allow.${field}`, `deny.${field}`]);

/** By kind, the fields of `spec` that list roles. */
const ROLE_FIELDS = {
  user: ["roles"],
  oidc: ["claims_to_roles.roles"],
  role: inBothSections(
    ...["roles", "search_as_roles", "claims_to_roles.roles"].map((field) => `request.${field}`),
    ...["roles", "preview_as_roles", "claims_to_roles.roles"].map((field) => `review_requests.${field}`),
    "impersonate.roles",
    "join_sessions.roles",
  ),
  role_policy: ["roles", "except_roles", "within"],
};

export type ReferrerKind = keyof typeof ROLE_FIELDS | "account";

/** Names, by kind. A kind that the actor may not list is absent. */
export type References = Partial<Record<ReferrerKind, string[]>>;

/** All that names a role outright. A pattern that merely matches its name is no reference. */
export async function referencesToRole(context: Context, role: string): Promise<References> {
  const references: References = {};
  const listable = listableKinds(context.actor);
  for (const [kind, fields] of Object.entries(ROLE_FIELDS)) {
    if (!listable.includes(kind)) continue;
    const { items } = await listResources(context, kind, { search: role });
    references[kind as ReferrerKind] = items
      .filter(({ name }) => kind !== "role" || name !== role)
      .filter(({ value }) => fields.some((field) => stringsAt(value, ["spec", ...field.split(".")]).includes(role)))
      .map(({ name }) => name);
  }
  if (listable.includes("user")) {
    references.account = (await listAccounts(context))
      .filter(({ roles }) => roles.includes(role))
      .map(({ name }) => name);
  }
  return references;
}
