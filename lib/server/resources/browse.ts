/** The questions that the console's own pages ask of the stored resources. */
import { parseJson } from "@/lib/resources/json";
import { displayName } from "@/lib/resources/labels";
import { can } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { isServiceError } from "@/lib/server/errors";
import { mayRead } from "./access";
import type { Action } from "./kind";
import { getResource, listableKinds, listResources } from "./queries";
import type { ResourceValue, StoredResource } from "./stored";

export async function findResource(context: Context, kind: string, name: string): Promise<StoredResource | undefined> {
  try {
    return await getResource(context, kind, name);
  } catch (error) {
    if (isServiceError(error, "not_found")) return undefined;
    throw error;
  }
}

const CANDIDATES_PER_KIND = 50;
const HITS_PER_KIND = 5;

/** A few of each kind. Those whose name holds the text come before those that only mention it. */
export async function searchEveryKind(context: Context, search: string): Promise<StoredResource[]> {
  const wanted = search.toLowerCase();
  const rank = ({ title }: StoredResource): number => {
    const name = title.toLowerCase();
    return name === wanted ? 0 : name.startsWith(wanted) ? 1 : name.includes(wanted) ? 2 : 3;
  };
  const byRank = (a: StoredResource, b: StoredResource): number => rank(a) - rank(b);

  const hits: StoredResource[] = [];
  for (const kind of listableKinds(context.actor)) {
    const { items, total } = await listResources(context, kind, { search, limit: CANDIDATES_PER_KIND });
    // A common word may crowd out the very resource that bears it as its name.
    const missed = total > items.length && !items.some(({ name }) => name === search);
    const named = missed ? await findResource(context, kind, search).catch(() => undefined) : undefined;
    hits.push(...[...(named ? [named] : []), ...items].sort(byRank).slice(0, HITS_PER_KIND));
  }
  return hits.sort(byRank);
}

export interface RecentChange {
  id: number;
  kind: string;
  name: string;
  title: string;
  action: Action;
  at: Date;
  by: string;
}

/** Newest first. Of the last `limit` changes, those that the actor may see. */
export async function recentChanges({ store, actor }: Context, limit: number): Promise<RecentChange[]> {
  // Said the plain way, SQLite would choose the index on the kind, and sort the whole history.
  const where = { NOT: { kind: { notIn: listableKinds(actor) } } };
  const rows = await store.db.resourceVersion.findMany({ where, orderBy: { id: "desc" }, take: limit });
  return rows.flatMap(({ id, kind, name, action, at, by, body }) => {
    const value = parseJson(body) as ResourceValue;
    const visible = can(actor, "list", kind, { resource: value }) && mayRead(actor, { kind, value });
    return visible ? { id, kind, name, title: displayName(value), action: action as Action, at, by } : [];
  });
}
