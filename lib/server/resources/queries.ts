import { quote } from "@/lib/resources/diagnostic";
import { alwaysAllowed, can, mightBeAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { mayRead, readableKind, readVerbOf, requireRead } from "./access";
import { KIND_HANDLERS, kindHandler } from "./registry";
import { searchTerms } from "./search-text";
import { fromRow, loadOne, type StoredResource } from "./stored";

export interface ListOptions {
  /** Words that must all occur in the name, the labels or the spec. */
  search?: string;
  sort?: "title" | "name" | "updatedAt";
  descending?: boolean;
  offset?: number;
  /** All of them if absent. */
  limit?: number;
}

export interface ResourceList {
  items: StoredResource[];
  /** How many match, on all pages. */
  total: number;
}

export function notFound(kind: string, name: string): ServiceError {
  return new ServiceError("not_found", `${kind} ${quote(name)} is not found`);
}

export async function getResource({ store, actor }: Context, kindName: string, name: string): Promise<StoredResource> {
  const { kind } = readableKind(actor, kindName);
  const stored = await loadOne(store, kind, name);
  if (!stored) throw notFound(kind, name);
  requireRead(actor, stored);
  return stored;
}

/** Where the actor's rules have a `where`, the list holds only what they allow. */
export async function listResources(
  { store, actor }: Context,
  kindName: string,
  { search = "", sort = "title", descending, offset = 0, limit }: ListOptions = {},
): Promise<ResourceList> {
  requireMightBeAllowed(actor, "list", kindHandler(kindName).kind);
  const { kind } = readableKind(actor, kindName);
  const direction = descending ? ("desc" as const) : ("asc" as const);
  const where = { kind, AND: searchTerms(search).map((term) => ({ search: { contains: term } })) };
  const orderBy = [...new Set([sort, "name"])].map((column) => ({ [column]: direction }));

  if (alwaysAllowed(actor, "list", kind) && alwaysAllowed(actor, readVerbOf(kind), kind)) {
    const rows = await store.db.resource.findMany({ where, orderBy, skip: offset, take: limit });
    return { items: rows.map(fromRow), total: await store.db.resource.count({ where }) };
  }
  const visible = (await store.db.resource.findMany({ where, orderBy }))
    .map(fromRow)
    .filter((stored) => can(actor, "list", kind, { resource: stored.value }) && mayRead(actor, stored));
  return { items: visible.slice(offset, limit === undefined ? undefined : offset + limit), total: visible.length };
}

/** In order of name, as `tctl get` gives them. */
export async function allResources(context: Context, kind: string): Promise<StoredResource[]> {
  return (await listResources(context, kind, { sort: "name" })).items;
}

export function listableKinds(actor: Actor): string[] {
  return KIND_HANDLERS.map(({ kind }) => kind).filter(
    (kind) => mightBeAllowed(actor, "list", kind) && mightBeAllowed(actor, readVerbOf(kind), kind),
  );
}

/** By kind, for the kinds that the actor may list. */
export async function countResources(context: Context): Promise<Record<string, number>> {
  const counts: Record<string, number> = {};
  for (const kind of listableKinds(context.actor)) {
    counts[kind] = (await listResources(context, kind, { limit: 0 })).total;
  }
  return counts;
}

/** Whether nothing has been imported or written yet. */
export async function holdsOnlyPresets({ store }: Context): Promise<boolean> {
  return (await store.db.resource.findFirst({ where: { preset: false }, select: { name: true } })) === null;
}
