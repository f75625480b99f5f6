/** Keeps the events of recordings, which an event handler posts one at a time, until they can be put together. */
import type { SessionEvent } from "@/lib/recording/event";
import { CLOSING } from "@/lib/recording/facts";
import { encodePart } from "@/lib/recording/stream/writer";
import { parseJson } from "@/lib/resources/json";
import { isRecord } from "@/lib/resources/value";
import { enqueueJob, failOnRefusal, type JobType } from "@/lib/server/jobs/job";
import { SID } from "@/lib/server/recordings/store-recording";
import { openVault } from "@/lib/server/recordings/vault";
import { insertRows } from "@/lib/server/store/bulk";
import { insertCollectedEvent } from "@/lib/server/store/collected-events";
import type { Store } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";

/** Events can follow the end, and some recordings have none. One that comes later still is added to the recording. */
const QUIET_MS = { ended: 3000, open: 60_000 };
const LARGEST_INDEX = 2 ** 31 - 1;
const LIGHT_EVENTS = 200;

function parseSessionEvent(text: string): SessionEvent | undefined {
  let fields: unknown;
  try {
    fields = parseJson(text);
  } catch {
    return undefined;
  }
  if (!isRecord(fields)) return undefined;
  const { event, time, ei = 0, data } = fields;
  const isIndex = typeof ei === "number" && Number.isInteger(ei) && ei >= 0 && ei <= LARGEST_INDEX;
  if (typeof event !== "string" || event === "" || typeof time !== "string" || !isIndex) return undefined;
  if (event !== "print") return { ...fields, event, time, ei };
  if (data != null && typeof data !== "string") return undefined;
  return { ...fields, event, time, ei, output: Buffer.from(data ?? "", "base64") };
}

/** False if it cannot be part of a recording. Of two events with one index, the first is kept. */
export async function collectEvent(store: Store, sid: string, text: string): Promise<boolean> {
  const event = SID.test(sid) ? parseSessionEvent(text) : undefined;
  // Encoding is tried apart from encrypting, whose failure is ours and must not cost the event.
  const plain = event && (await encodePart([event]).catch(() => undefined));
  if (!event || !plain) return false;
  const { encrypts, cipher } = await openVault(store);
  const part = new Uint8Array(encrypts ? await encodePart([event], { encrypt: cipher.encrypt }) : plain);
  const session = { sid, lastEventAt: new Date(), ...(CLOSING.test(event.event) && { ended: true }) };
  await store.write(async (tx) => {
    await insertCollectedEvent(tx, { sid, ei: event.ei, part, encrypted: encrypts });
    await insertRows<string>(tx, "CollectedSession", [session], ["sid"]);
  });
  return true;
}

export const ASSEMBLE_JOB: JobType = {
  name: "recording.assemble",
  concurrency: 1,
  timeoutMs: 60 * 60_000,
  maxAttempts: 10,
  async run(store, { key: sid }) {
    const light =
      (await store.db.collectedEvent.count({ where: { sid } })) < LIGHT_EVENTS &&
      (await store.db.recording.count({ where: { sid } })) === 0;
    await offThread(store, "assembleCollected", { sid }, { light }).catch(failOnRefusal);
  },
};

/** Asks for a recording of each session that has gone quiet. */
export async function queueQuietSessions(store: Store, now = new Date()): Promise<void> {
  const quietFor = (ms: number): { lte: Date } => ({ lte: new Date(now.getTime() - ms) });
  const where = {
    lastEventAt: quietFor(QUIET_MS.ended),
    OR: [{ ended: true }, { lastEventAt: quietFor(QUIET_MS.open) }],
  };
  const due = { where, select: { sid: true } };
  if (!(await store.db.collectedSession.findFirst(due))) return;
  await store.write(async (tx) => {
    for (const { sid } of await tx.db.collectedSession.findMany(due)) {
      await tx.db.collectedSession.update({ where: { sid }, data: { lastEventAt: null } });
      await enqueueJob(tx, { type: ASSEMBLE_JOB.name, key: sid });
    }
  });
}

/** Why a session's events have not become a recording, if there is such a session. Its events are kept. */
export async function assemblyProblem({ db }: Store): Promise<string | undefined> {
  const job = await db.job.findFirst({ where: { type: ASSEMBLE_JOB.name, error: { not: null } } });
  return job ? `The events of the session ${job.key} could not be made a recording: ${job.error}` : undefined;
}
