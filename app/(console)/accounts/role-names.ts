import type { Context } from "@/lib/server/context";
import { allResources, listableKinds } from "@/lib/server/resources/queries";

/** The roles to suggest: all that the actor can see, or else their own. */
export async function roleNames(context: Context): Promise<string[]> {
  const { actor } = context;
  if (!listableKinds(actor).includes("role")) return actor.roles.map(({ metadata }) => metadata.name);
  return (await allResources(context, "role")).map(({ name }) => name);
}
