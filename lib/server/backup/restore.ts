import { parseEvent } from "@/lib/audit/event";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { termsOf } from "@/lib/server/audit/terms";
import { ACCESS_CHANGED } from "@/lib/server/auth/credentials";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { JOBS_TOPIC } from "@/lib/server/jobs/job";
import { VIEWED_KINDS } from "@/lib/server/locks/view";
import type { BlobStorage } from "@/lib/server/recordings/storage/blob-storage";
import { INDEX_JOB } from "@/lib/server/recordings/store-recording";
import { ownStorage } from "@/lib/server/recordings/vault";
import { NOTE_ALL_TAGGED } from "@/lib/server/store/audit-prefixes";
import { openLink } from "@/lib/server/store/copy/open-link";
import { lastIds } from "@/lib/server/store/copy/read-tables";
import { tablesOf } from "@/lib/server/store/copy/schema";
import type { Batch } from "@/lib/server/store/copy/table";
import { withUpgraded } from "@/lib/server/store/copy/upgrade";
import { replaceTables } from "@/lib/server/store/copy/write-tables";
import { MIGRATIONS } from "@/lib/server/store/generated/migrations";
import type { Reader, Store } from "@/lib/server/store/store";
import { readArchive, type Entry } from "./archive";
import { batchOf, blobPieceOf, type Backup } from "./format";
import { holdings, locksInForce, type LocksInForce } from "./holdings";
import { absentRecordings, installKey, unreadableSecrets } from "./loose-ends";
import { resumeJobs, servingState, withServingState, type Serving } from "./serving";

/** Several times what a store can take. */
const MOST_EVENTS_PER_MS = 100;

export interface RestoreOptions {
  /** Whether to go ahead on a console that holds something. */
  replace: boolean;
  onEntry?(name: string): void;
}

/** The entries, with a look at the next. */
class Entries {
  next?: Entry;

  constructor(
    private readonly rest: AsyncGenerator<Entry>,
    private readonly onEntry?: (name: string) => void,
  ) {}

  async advance(): Promise<void> {
    this.next = (await this.rest.next()).value as Entry | undefined;
    if (this.next) this.onEntry?.(this.next.name);
  }

  close(): Promise<unknown> {
    return this.rest.return(undefined);
  }
}

async function putBlobs(entries: Entries, storage: BlobStorage, dropped: Set<string>): Promise<void> {
  async function* pieces(): AsyncGenerator<Buffer> {
    do {
      yield entries.next!.content;
      await entries.advance();
    } while (entries.next && blobPieceOf(entries.next)?.isFirst === false);
  }
  for (await entries.advance(); entries.next && !entries.next.name.startsWith("tables/");) {
    const blob = blobPieceOf(entries.next);
    await (blob && !dropped.has(blob.key) ? storage.put(blob.key, pieces()) : entries.advance());
  }
}

async function* batches(entries: Entries): AsyncGenerator<Batch> {
  for (; entries.next; await entries.advance()) {
    const batch = batchOf(entries.next);
    if (batch) yield batch;
  }
}

async function requireReplaceable(store: Reader, { replace }: RestoreOptions): Promise<void> {
  const held = replace ? undefined : await holdings(store);
  if (held) throw new ServiceError("already_exists", `this console holds ${held}; add --force to replace all of it`);
  // It would go on to write its text under an id that may then be another recording's.
  if (await store.db.job.findFirst({ where: { type: INDEX_JOB, lease: { not: null }, runAt: { gt: new Date() } } })) {
    throw new ServiceError("refused", "a server is indexing a recording; try again when that is done, or stop it");
  }
}

/**
 * A forwarder may have read on past the backup, and would skip new events that took those numbers again. So numbering
 * goes on beyond all that the old store can have reached by now.
 */
function lastSeqAfter({ header, contents }: Backup): number {
  const ageMs = Math.max(0, Date.now() - Date.parse(header.createdAt));
  return (contents.lastIds.AuditEvent ?? 0) + (ageMs + 60_000) * MOST_EVENTS_PER_MS;
}

/** Returns how things stood until then. */
async function replaceAll(
  store: Store,
  rows: AsyncIterable<Batch>,
  backup: Backup,
  options: RestoreOptions,
): Promise<{ locks: LocksInForce; serving: Serving }> {
  const tables = await tablesOf(MIGRATIONS);
  const link = await openLink(store.location());
  try {
    await link.beginWrite();
    await requireReplaceable(store, options);
    const before = { locks: await locksInForce(store), serving: await servingState(store) };
    const given = await lastIds(link, tables);
    await replaceTables(link, tables, withServingState(rows, before.serving), (body) => termsOf(parseEvent(body)));
    const restored: Record<string, number> = { ...backup.contents.lastIds, AuditEvent: lastSeqAfter(backup) };
    for (const { name, serial } of tables) {
      if (serial) await link.setLastId(name, serial, Math.max(given[name]!, restored[name] ?? 0));
    }
    if (link.engine === "sqlite") await link.query(NOTE_ALL_TAGGED);
    await link.query("COMMIT");
    return before;
  } finally {
    await link.close();
  }
}

/**
 * Puts a backup that `inspectBackup` has passed in the place of all that the store holds. The tables change in one
 * transaction, so a running server answers from the old ones until it answers from the new.
 */
export async function restoreBackup(
  { store, actor }: Context,
  path: string,
  backup: Backup,
  options: RestoreOptions,
): Promise<{ liftedLocks: string[]; warnings: string[] }> {
  await requireReplaceable(store, options);
  const entries = new Entries(readArchive(path), options.onEntry);
  const schema = { migrations: MIGRATIONS, applied: backup.header.migrations.length, parent: store.dataDir };
  const storage = await ownStorage(store);
  const before = await putBlobs(entries, storage, new Set(backup.contents.dropped))
    .then(() => withUpgraded(batches(entries), schema, (rows) => replaceAll(store, rows, backup, options)))
    .finally(() => entries.close());

  const warnings = backup.key ? await installKey(store.dataDir, backup.key) : [];
  const locksNow = await locksInForce(store);
  const liftedLocks = [...before.locks].flatMap(([lock, endsAt]) =>
    (locksNow.get(lock) ?? Date.now()) < endsAt ? lock : [],
  );
  await store.write(async (tx) => {
    const fields = { backup_time: backup.header.createdAt, lifted_locks: liftedLocks.slice(0, 1000) };
    await recordEvents(tx, actor, [{ ...EVENTS.storeRestored, ...fields }]);
    await resumeJobs(tx, before.serving);
    for (const topic of [...VIEWED_KINDS, ACCESS_CHANGED, JOBS_TOPIC]) await tx.signal(topic);
  });
  warnings.push(...(await unreadableSecrets(store, backup)), ...(await absentRecordings(store, storage, backup)));
  return { liftedLocks, warnings };
}
