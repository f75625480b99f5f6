import { quote } from "@/lib/resources/diagnostic";
import { parseJson } from "@/lib/resources/json";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { holdsSelfLock, requireOwnName } from "@/lib/server/locks/self-lock";
import { storable } from "@/lib/server/store/bulk";
import type { Row } from "@/lib/server/store/store";
import { mayRead, readableKind, requireRead } from "./access";
import type { Action } from "./kind";
import { requireMightWrite } from "./plan";
import { notFound } from "./queries";
import { saveResource, type Saved, type SaveOptions } from "./save";
import { yamlOf, type ResourceDocument, type ResourceValue } from "./stored";

const VERSIONS_PER_PAGE = 200;
const LARGEST_ID = 2 ** 31 - 1;

export interface Version {
  id: number;
  revision: string;
  action: Action;
  at: Date;
  by: string;
  /** The resource after the change or, for a deletion, before it. */
  yaml: string;
  /** It is a lock that would be in force on whoever asks. */
  selfLock?: true;
}

function toDocument({ kind, name, body, source }: Row.ResourceVersion): ResourceDocument {
  return { kind, name, value: parseJson(body) as ResourceValue, text: source ?? undefined };
}

/** Newest first, a page at a time. A deleted resource keeps its history. */
export async function resourceHistory(
  { store, actor }: Context,
  kindName: string,
  name: string,
  { beforeId = LARGEST_ID }: { beforeId?: number } = {},
): Promise<Version[]> {
  const { kind } = readableKind(actor, kindName);
  const where = { kind, name: storable(name) };
  const latest = await store.db.resourceVersion.findFirst({ where, orderBy: { id: "desc" } });
  if (!latest) throw notFound(kind, name);
  requireRead(actor, toDocument(latest));

  const rows = await store.db.resourceVersion.findMany({
    where: { ...where, id: { lt: Math.min(beforeId, LARGEST_ID) } },
    orderBy: { id: "desc" },
    take: VERSIONS_PER_PAGE,
  });
  return rows.flatMap((row) => {
    const { id, revision, action, at, by } = row;
    const document = toDocument(row);
    if (!mayRead(actor, document)) return [];
    const yaml = yamlOf({ ...document, source: document.text });
    return {
      id,
      revision,
      action: action as Action,
      at,
      by,
      yaml,
      ...(holdsSelfLock(actor, [document]) && { selfLock: true as const }),
    };
  });
}

/** Saves an earlier version as the newest one. `revision` is the current one, or null if the resource is deleted. */
export async function restoreVersion(
  context: Context,
  kindName: string,
  name: string,
  id: number,
  { confirmation, ...options }: SaveOptions & { confirmation?: string },
): Promise<Saved> {
  const { kind } = readableKind(context.actor, kindName);
  requireMightWrite(context.actor, kind);
  const where = { kind, name: storable(name), id };
  const row = Math.abs(id) <= LARGEST_ID && (await context.store.db.resourceVersion.findFirst({ where }));
  if (!row) throw new ServiceError("not_found", `${kind} ${quote(name)} has no version ${id}`);
  const document = toDocument(row);
  requireRead(context.actor, document);
  if (holdsSelfLock(context.actor, [document])) requireOwnName(context.actor, confirmation);
  return saveResource(context, document, options);
}
