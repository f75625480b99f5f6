/**
 * A few roles travel inside the page that needs them. A thousand would be most of the work of rendering it, so the
 * browser fetches those, and the server sends everyone the same bytes.
 */
import type { Member } from "@/lib/rbac/matrix/members";
import { roleOf } from "@/lib/server/access/parsed";
import type { Context } from "@/lib/server/context";
import { memoized } from "@/lib/server/memoized";
import { byName } from "@/lib/server/resources/order";
import { visibleResources, type Visible } from "@/lib/server/resources/queries";
import { loadMembers, loadWorkbench, textOf, type Workbench } from "./load";

const MOST_INSIDE = 100;

export type Handover<Data> = { data: Data; url?: undefined } | { data?: undefined; url: string };

const forProofs = memoized((workbench: Workbench) => ({ workbench }));
const forLint = memoized((workbench: Workbench, members: Member[]) => ({ workbench, members }));
const forComparing = memoized((roles: Visible) => ({
  stored: roles
    .toSorted(byName)
    .map((role) => ({ name: role.name, description: roleOf(role).metadata.description, text: textOf(role) })),
}));

/** The props of each kind of view, with only what the actor may read. */
export const PARCELS = {
  proofs: async (context: Context) => forProofs(await loadWorkbench(context)),
  lint: async (context: Context) => forLint(await loadWorkbench(context), await loadMembers(context)),
  compare: async (context: Context) => forComparing((await visibleResources(context, ["role"])).role),
};

export type ParcelName = keyof typeof PARCELS;
export type Parcel<Name extends ParcelName> = Awaited<ReturnType<(typeof PARCELS)[Name]>>;

function sizeOf(parcel: Parcel<ParcelName>): number {
  if ("stored" in parcel) return parcel.stored.length;
  const { workbench, members = [] } = parcel as Partial<Parcel<"lint">> & Parcel<"proofs">;
  return workbench.roles.length + workbench.policies.length + members.length;
}

export function handOver<Name extends ParcelName>(name: Name, data: Parcel<Name>): Handover<Parcel<Name>> {
  return sizeOf(data) <= MOST_INSIDE ? { data } : { url: `/workbench/${name}` };
}

export async function loadHandover<Name extends ParcelName>(
  context: Context,
  name: Name,
): Promise<Handover<Parcel<Name>>> {
  return handOver(name, (await PARCELS[name](context)) as Parcel<Name>);
}
