import { quote } from "@/lib/resources/diagnostic";
import { alwaysAllowed, can, mightBeAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { memoized } from "@/lib/server/memoized";
import { mayRead, readableKind, readVerbOf, requireRead } from "./access";
import { mirrored, type MirroredKind } from "./mirror";
import { byName, byUpdate } from "./order";
import { KIND_HANDLERS, kindHandler } from "./registry";
import { searchTerms } from "./search-text";
import { loadOne, type StoredResource } from "./stored";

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

/** Whether no `where` keeps any resource of the kind out of the actor's lists. */
export function listsAll(actor: Actor, kind: string): boolean {
  return alwaysAllowed(actor, "list", kind) && alwaysAllowed(actor, readVerbOf(kind), kind);
}

function mightList(actor: Actor, kind: string): boolean {
  return mightBeAllowed(actor, "list", kind) && mightBeAllowed(actor, readVerbOf(kind), kind);
}

function listedFor(actor: Actor, kind: string, entries: MirroredKind): MirroredKind {
  if (listsAll(actor, kind)) return entries;
  return entries.filter(({ stored }) => can(actor, "list", kind, { resource: stored.value }) && mayRead(actor, stored));
}

const IN_ORDER = {
  title: (entries: MirroredKind) => entries,
  name: memoized((entries: MirroredKind) => entries.toSorted((a, b) => byName(a.stored, b.stored))),
  updatedAt: memoized((entries: MirroredKind) => entries.toSorted((a, b) => byUpdate(a.stored, b.stored))),
};

/** Where the actor's rules have a `where`, the list holds only what they allow. Its resources are frozen. */
export async function listResources(
  { store, actor }: Context,
  kindName: string,
  { search = "", sort = "title", descending, offset = 0, limit = Infinity }: ListOptions = {},
): Promise<ResourceList> {
  requireMightBeAllowed(actor, "list", kindHandler(kindName).kind);
  const { kind } = readableKind(actor, kindName);
  let entries = IN_ORDER[sort]((await mirrored(store, [kind])).get(kind)!);
  for (const term of searchTerms(search)) entries = entries.filter((entry) => entry.search.includes(term));
  entries = listedFor(actor, kind, descending ? entries.toReversed() : entries);
  return { items: entries.slice(offset, offset + limit).map(({ stored }) => stored), total: entries.length };
}

/** By title. Until the kind changes, all who may list the whole of it get the same array, which suits `memoized`. */
export type Visible = readonly StoredResource[];

const NONE: MirroredKind = [];
const resourcesIn = memoized((entries: MirroredKind): Visible => Object.freeze(entries.map(({ stored }) => stored)));

/** By kind, all that the actor may list. Of a kind that they may not list, that is nothing. */
export async function visibleResources<Kind extends string>(
  { store, actor }: Context,
  kinds: readonly Kind[],
): Promise<Record<Kind, Visible>> {
  const held = await mirrored(
    store,
    kinds.filter((kind) => mightList(actor, kind)),
  );
  const visible = (kind: Kind): Visible => resourcesIn(held.has(kind) ? listedFor(actor, kind, held.get(kind)!) : NONE);
  return Object.fromEntries(kinds.map((kind) => [kind, visible(kind)])) as Record<Kind, Visible>;
}

/** In order of name, as `tctl get` gives them. */
export async function allResources(context: Context, kind: string): Promise<StoredResource[]> {
  return (await listResources(context, kind, { sort: "name" })).items;
}

export function listableKinds(actor: Actor): string[] {
  return KIND_HANDLERS.map(({ kind }) => kind).filter((kind) => mightList(actor, kind));
}

/** By kind, for the kinds that the actor may list. */
export async function countResources(context: Context): Promise<Record<string, number>> {
  const visible = await visibleResources(context, listableKinds(context.actor));
  return Object.fromEntries(Object.entries(visible).map(([kind, { length }]) => [kind, length]));
}

/** Whether nothing has been imported or written yet. */
export async function holdsOnlyPresets({ store }: Context): Promise<boolean> {
  return (await store.db.resource.findFirst({ where: { preset: false }, select: { name: true } })) === null;
}
