import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { logFault } from "@/lib/server/log";
import { openStorage } from "@/lib/server/recordings/storage/open";
import { sessionsUri } from "@/lib/server/recordings/vault";
import { findKey, KEY_FILE, KEY_VARIABLE } from "@/lib/server/secrets/key";
import { openSnapshot } from "@/lib/server/store/copy/open-link";
import { lastIds, readTables } from "@/lib/server/store/copy/read-tables";
import { tablesOf } from "@/lib/server/store/copy/schema";
import { MIGRATIONS } from "@/lib/server/store/generated/migrations";

import { version } from "@/package.json";
import { HEADER, packArchive, type Entry } from "./archive";
import { CONTENTS, FORMAT, jsonEntry, tableEntries, type Backup, type Contents, type Header } from "./format";
import { holdsSecrets } from "./holdings";
import { copyBlobs } from "./snapshot";

export interface BackupOptions {
  withRecordings: boolean;
  withKey: boolean;
  write(archive: AsyncIterable<Uint8Array>): Promise<void>;
  /** Told the name of each entry as it is written. */
  onEntry?(name: string): void;
}

/** Hands `write` the store as it was at one moment. Servers go on reading and writing meanwhile. */
export async function backUp(
  { store, actor }: Context,
  { withRecordings, withKey, write, onEntry }: BackupOptions,
): Promise<Backup> {
  const key = withKey ? (await findKey(store.dataDir))?.toString("hex") : undefined;
  const header: Header = {
    format: FORMAT,
    release: version,
    createdAt: new Date().toISOString(),
    engine: store.engine,
    migrations: MIGRATIONS.map(({ name }) => name),
    withRecordings,
  };
  const contents: Contents = { rows: {}, lastIds: {}, missing: [], dropped: [] };
  const tables = await tablesOf(MIGRATIONS);

  async function* entries(): AsyncGenerator<Entry> {
    yield jsonEntry(HEADER, header);
    if (key) yield { name: KEY_FILE, content: Buffer.from(`${key}\n`) };
    const { snapshot, ...blobs } = withRecordings
      ? yield* copyBlobs(store.location(), tables, await openStorage(sessionsUri(store)))
      : { snapshot: await openSnapshot(store.location()) };
    try {
      let pieces = 0;
      for await (const batch of readTables(snapshot, tables)) {
        contents.rows[batch.table] = (contents.rows[batch.table] ?? 0) + batch.rows.length;
        yield* tableEntries(batch, () => pieces++);
      }
      Object.assign(contents, blobs, { lastIds: await lastIds(snapshot, tables) });
    } finally {
      await snapshot.close();
    }
    if (withKey && !key && holdsSecrets(contents.rows)) {
      throw new ServiceError("unavailable", `there is no ${KEY_FILE} in the data directory, and no ${KEY_VARIABLE}`);
    }
    yield jsonEntry(CONTENTS, contents);
  }

  async function* observed(): AsyncGenerator<Entry> {
    for await (const entry of entries()) {
      onEntry?.(entry.name);
      yield entry;
    }
  }

  await write(packArchive(observed()));
  const event = { ...EVENTS.storeBackedUp, with_key: key !== undefined, with_recordings: withRecordings };
  // A store that can take no more is one that most needs a backup.
  await store.write((tx) => recordEvents(tx, actor, [event])).catch(logFault);
  return { header, contents, key };
}
