import { groupBy } from "@/lib/common/lists";
import { toJson } from "@/lib/resources/json";
import { displayName } from "@/lib/resources/labels";
import { recordEvents, type OwnEvent } from "@/lib/server/audit/append";
import { keepingAnAdministrator } from "@/lib/server/auth/administrators";
import type { Actor } from "@/lib/server/context";
import { lockSubjectOf, requireUnlocked } from "@/lib/server/locks/in-force";
import { insertRows } from "@/lib/server/store/bulk";
import type { Reader, Row, Transaction } from "@/lib/server/store/store";
import type { Change } from "./kind";
import { kindHandler } from "./registry";
import { searchText } from "./search-text";
import { storeSecrets } from "./secret-fields";
import { newRevision, type ResourceDocument } from "./stored";

const MAX_TITLE_LENGTH = 256;

function subjectOf(change: Change): ResourceDocument {
  if (change.action !== "deleted") return change.after;
  return { ...change.before, text: change.before.source };
}

function byKind(changes: readonly Change[]): Map<string, Change[]> {
  return groupBy(changes, (change) => subjectOf(change).kind);
}

/** Lets each kind refuse its changes. */
export async function checkChanges(reader: Reader, actor: Actor, changes: readonly Change[]): Promise<void> {
  for (const [kind, group] of byKind(changes)) await kindHandler(kind).check?.(reader, actor, group);
}

/** The resources' rows and their history's. Each kind is signalled under its name. */
export async function storeChanges(
  tx: Transaction,
  changes: readonly Change[],
  { by, preset }: { by: string; preset: boolean },
): Promise<void> {
  const at = new Date();
  const rows: Row.Resource[] = [];
  const versions: Omit<Row.ResourceVersion, "id">[] = [];
  for (const change of changes) {
    const { kind, name, value, text } = subjectOf(change);
    const shared = { kind, name, revision: newRevision(), body: toJson(value), source: text ?? null };
    versions.push({ ...shared, action: change.action, at, by });
    if (change.action === "deleted") {
      await tx.db.resource.deleteMany({ where: { kind, name } });
    } else {
      const title = displayName(value).slice(0, MAX_TITLE_LENGTH);
      rows.push({ ...shared, title, search: searchText(value), preset, updatedAt: at, updatedBy: by });
    }
  }
  await insertRows(tx, "Resource", rows, ["kind", "name"]);
  await insertRows(tx, "ResourceVersion", versions);
  for (const kind of byKind(changes).keys()) await tx.signal(kind);
}

function eventFor(change: Change, actor: Actor): OwnEvent {
  const { kind, name, value } = subjectOf(change);
  const { events, eventFields } = kindHandler(kind);
  return { ...events[change.action], name, kind, expires: "0001-01-01T00:00:00Z", ...eventFields?.(value, actor) };
}

/** The one write path: changes that are authorised and up to date are stored with their history and their events. */
export async function applyChanges(tx: Transaction, actor: Actor, changes: readonly Change[]): Promise<void> {
  // A long import must not land after its author was locked out.
  if (actor.via !== "host") await requireUnlocked(tx, lockSubjectOf(actor));
  await checkChanges(tx, actor, changes);
  const groups = byKind(changes);
  const write = (): Promise<void> => storeChanges(tx, changes, { by: actor.name, preset: false });
  await (groups.has("role") ? keepingAnAdministrator(tx, write) : write());
  await recordEvents(
    tx,
    actor,
    changes.map((change) => eventFor(change, actor)),
  );
  for (const [kind, group] of groups) await storeSecrets(tx, kindHandler(kind), group);
  for (const [kind, group] of groups) await kindHandler(kind).applied?.(tx, group, actor);
}
