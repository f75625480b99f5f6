import type { Damage } from "@/lib/recording/damage";
import type { EventBatches, SessionEvent } from "@/lib/recording/event";
import { readStream } from "@/lib/recording/stream/reader";
import { writeStream } from "@/lib/recording/stream/writer";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { readFileRange, withSpooled } from "@/lib/server/recordings/local-files";
import { storeRecording } from "@/lib/server/recordings/store-recording";
import { storedEvents } from "@/lib/server/recordings/stored";
import { spoolOf } from "@/lib/server/recordings/upload";
import { openVault } from "@/lib/server/recordings/vault";
import { expiryTest } from "@/lib/server/retention/period";
import type { Store, Transaction } from "@/lib/server/store/store";

const ROWS_PER_QUERY = 500;

/** The events that were there when the work began. Those that come meanwhile wait for the next time. */
type Waiting = { sid: string; id: { lte: number } };

async function* partsOf({ db }: Store, waiting: Waiting): AsyncGenerator<Uint8Array> {
  for (let after = -1; ;) {
    const where = { ...waiting, ei: { gt: after } };
    const rows = await db.collectedEvent.findMany({ where, orderBy: { ei: "asc" }, take: ROWS_PER_QUERY });
    for (const { part } of rows) yield part;
    if (rows.length < ROWS_PER_QUERY) return;
    after = rows.at(-1)!.ei;
  }
}

async function* oneByOne(batches: EventBatches): AsyncGenerator<SessionEvent, undefined> {
  for await (const batch of batches) yield* batch;
}

/** Both are in order of their indexes. An event that is stored is never changed. */
async function* merged(stored: EventBatches, late: EventBatches): EventBatches {
  const others = oneByOne(late);
  let other = (await others.next()).value;
  for await (const event of oneByOne(stored)) {
    for (; other && other.ei <= event.ei; other = (await others.next()).value) if (other.ei < event.ei) yield [other];
    yield [event];
  }
  for (; other; other = (await others.next()).value) yield [other];
}

/** Makes a session's waiting events a recording, or adds them to the one that was made of its earlier events. */
export async function assembleCollected(store: Store, { sid }: { sid: string }): Promise<void> {
  const { db } = store;
  const last = await db.collectedEvent.findFirst({ where: { sid }, orderBy: { id: "desc" }, select: { id: true } });
  if (!last) return;
  const waiting = { sid, id: { lte: last.id } };
  const { digest } = await db.collectedSession.findUniqueOrThrow({ where: { sid } });
  const earlier = digest ? await db.recording.findFirst({ where: { sid, digest } }) : null;

  const { cipher, encrypts } = await openVault(store);
  const report = ({ code, message }: Damage): void => {
    if (code !== "gap") throw new ServiceError("unavailable", `its events cannot be read. ${message}`);
  };
  const fresh = readStream(partsOf(store, waiting), { report, decrypt: cipher.decrypt });
  const events = earlier ? merged(storedEvents(store, earlier, report), fresh) : fresh;
  const isSecret =
    encrypts || earlier?.encrypted || (await db.collectedEvent.count({ where: { sid, encrypted: true } })) > 0;

  async function onStored(tx: Transaction): Promise<void> {
    const data = await tx.db.recording.findUniqueOrThrow({ where: { sid }, select: { digest: true } });
    await tx.db.collectedSession.update({ where: { sid }, data });
  }
  const isExpired = await expiryTest(store, "recordings");
  try {
    await withSpooled(writeStream(events, { encrypt: isSecret ? cipher.encrypt : undefined }), spoolOf(store), (path) =>
      storeRecording(
        store,
        { name: `${sid}.tar`, read: () => readFileRange(path) },
        { sid, supersedes: digest, isExpired, onStored },
      ),
    );
  } catch (error) {
    // Teleport's own file is here already, and a handler leaves out events that the file has.
    if (!isServiceError(error) || error.code !== "already_exists") throw error;
  }
  await store.write((tx) => tx.db.collectedEvent.deleteMany({ where: waiting }));
}
