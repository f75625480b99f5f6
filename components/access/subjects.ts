/** Turns the names in a question into a user and a resource, with the what-if applied. */
import type { Place } from "@/lib/rbac/matrix/directory";
import { INVENTORY_KINDS, isInventoryKind } from "@/lib/rbac/matrix/inventory";
import type { Member } from "@/lib/rbac/matrix/members";
import type { Question } from "./address";
import type { Cluster } from "./cluster";

export interface Subjects {
  member?: Member;
  place?: Place;
  /** No imported user, or no resource, has the name that was asked for. */
  madeUp: { member: boolean; place: boolean };
  resourceError?: string;
}

export function toPairs(values: Readonly<Record<string, string | readonly string[]>>): string[] {
  return Object.entries(values).flatMap(([key, value]) => [value].flat().map((each) => `${key}=${each}`));
}

function split(pair: string): [key: string, value: string] {
  const at = pair.indexOf("=");
  return at < 0 ? [pair, ""] : [pair.slice(0, at), pair.slice(at + 1)];
}

function toTraits(pairs: readonly string[]): Member["traits"] {
  const traits = new Map<string, string[]>();
  for (const [name, value] of pairs.map(split)) traits.set(name, [...(traits.get(name) ?? []), value]);
  return Object.fromEntries(traits);
}

function findPlace(cluster: Cluster, address: string): { place?: Place; madeUp?: boolean; error?: string } {
  if (address === "") return {};
  const found = cluster.findPlace(address);
  if (found === "several") return { error: "Several nodes have this hostname. Choose one by its ID." };
  if (found) return { place: found };
  const [, kind, name] = /^(\w+)\/(.+)$/s.exec(address) ?? [];
  if (name && isInventoryKind(kind))
    return { place: { kind, title: name, metadata: { name, labels: {} } }, madeUp: true };
  return { error: `Choose from the list, or make one up as KIND/NAME. The kinds are ${INVENTORY_KINDS.join(", ")}.` };
}

export function subjectsOf(cluster: Cluster, { user, resource, whatIf }: Question): Subjects {
  const real = cluster.directory.members.find(({ name }) => name === user);
  const member = user && {
    name: user,
    roles: whatIf.roles ?? real?.roles ?? [],
    traits: whatIf.traits ? toTraits(whatIf.traits) : (real?.traits ?? {}),
  };
  const { place, madeUp = false, error } = findPlace(cluster, resource);
  const labels = whatIf.labels && Object.fromEntries(whatIf.labels.map(split));
  return {
    member: member || undefined,
    place: place && labels ? { ...place, metadata: { ...place.metadata, labels } } : place,
    madeUp: { member: user !== "" && !real, place: madeUp },
    resourceError: error,
  };
}
