import { decodeJson } from "@/lib/common/json";
import type { Chunks } from "@/lib/recording/byte-reader";
import { NotARecordingError, type Damage } from "@/lib/recording/damage";
import { eventToJson } from "@/lib/recording/event-json";
import type { SessionEvent } from "@/lib/recording/event";
import { identify, readRecording, type Format, type RecordingFile } from "@/lib/recording/read";
import { encryptStream, writeStream } from "@/lib/recording/stream/writer";
import { ServiceError } from "@/lib/server/errors";
import { enqueueJob } from "@/lib/server/jobs/job";
import { storable } from "@/lib/server/store/bulk";
import type { Row, Store, Transaction } from "@/lib/server/store/store";
import { labelLine, storedFile } from "./stored";
import { survey, type Survey } from "./survey";
import { openVault, type Vault } from "./vault";

export const INDEX_JOB = "recording.index";

export const SID = /^[A-Za-z0-9][\w-]{0,127}$/;
const UUID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/i;
const SUFFIXES: Record<Format, string> = { stream: "tar", tar: "tar", asciicast: "cast", "event-lines": "session.log" };
/** After this long, a recording whose bytes never finished arriving makes way for a different one of its id. */
const ARRIVAL_MS = 60 * 60_000;

export interface StoreOutcome {
  sid: string;
  /** `extended`: it goes on from where the stored copy stopped, and has taken its place. */
  status: "new" | "extended" | "unchanged";
  damage: Damage[];
}

interface StoreOptions {
  /** Refuses a recording whose events name another session. */
  sid?: string;
  /** The file lies in someone else's storage, and is to be read from there, not copied. */
  inPlace?: { storageUri: string; key: string };
  /** The digest of a copy that was pieced together from single events. If that is stored, a longer one replaces it. */
  supersedes?: string | null;
  /** A session that is past retention, by when it ended, is left out as `unchanged`. */
  isExpired?(endedMs: number): boolean;
  /** Runs in the transaction that lists the recording. */
  onStored?(tx: Transaction, outcome: StoreOutcome): Promise<void>;
  /** May throw to refuse the session, before anything is stored or compared. */
  authorize?(session: Record<string, unknown>): void;
}

/** The events' own id, else the one in the file's name. An asciicast has neither, and is named by its content. */
function sidOf({ facts, digests, eventCount }: Survey, name: string, expected?: string): string {
  const fromContent = digests.get(eventCount)!.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
  const sid = facts.id || expected || UUID.exec(name)?.[0] || fromContent;
  if (!SID.test(sid)) throw new ServiceError("invalid", "its session id may hold only letters, digits, - and _");
  if (expected && sid !== expected) throw new ServiceError("invalid", `its events are of the session ${sid}`);
  return sid;
}

async function surveyIfRecording(file: RecordingFile, vault: Vault): Promise<Survey> {
  // An audit log looks just like a legacy session's events, and would be stored under the first session that it names.
  if ((await identify(file, () => {})).format === "event-lines" && !/\.session\.log(\.gz)?$/.test(file.name)) {
    throw new NotARecordingError("it holds events but no recording; for an audit log, use `gatehouse audit import`");
  }
  return survey(file, vault.cipher);
}

async function surveyOrRefuse(file: RecordingFile, vault: Vault): Promise<Survey> {
  const found = await surveyIfRecording(file, vault).catch((error: unknown) => {
    throw error instanceof NotARecordingError ? new ServiceError("invalid", error.message) : error;
  });
  const oversized = found.damage.find(({ code }) => code === "oversized");
  if (oversized) throw new ServiceError("too_large", oversized.message);
  if (found.eventCount === 0 && !UUID.test(file.name)) {
    throw new ServiceError("invalid", `not one event can be read. ${found.damage[0]?.message ?? ""}`.trim());
  }
  return found;
}

/** A recording is evidence, so nothing replaces it but a copy that has all of its events and more. */
async function compare(
  store: Store,
  held: Row.Recording,
  file: RecordingFile,
  found: Survey,
  vault: Vault,
  supersedes: StoreOptions["supersedes"],
): Promise<"extended" | "unchanged"> {
  const digest = found.digests.get(found.eventCount);
  if (held.digest === digest || found.eventCount === 0) return "unchanged";
  if (held.digest === supersedes) return found.eventCount > held.eventCount ? "extended" : "unchanged";
  const { decrypt } = vault.cipher;
  if (found.eventCount > held.eventCount) {
    // Nothing can follow a session that ended cleanly. An app's chunk has no end to tell that by.
    if (held.damage === "[]" && held.kind !== "app") throw differentRecording(held.sid);
    const { digests } = await survey(file, { decrypt, digestAt: held.eventCount });
    if (digests.get(held.eventCount) === held.digest) return "extended";
  } else {
    const { digests } = await survey(await storedFile(store, held), { decrypt, digestAt: found.eventCount });
    if (digests.get(found.eventCount) === digest) return "unchanged";
  }
  throw differentRecording(held.sid);
}

function differentRecording(sid: string): ServiceError {
  return new ServiceError(
    "already_exists",
    `a different recording of the session ${sid} is stored; remove that one first`,
  );
}

async function bytesToKeep(
  given: RecordingFile,
  { encrypts, cipher: { encrypt } }: Vault,
): Promise<{ suffix: string; content: Chunks }> {
  const report = (): void => {};
  const { format, file } = await identify(given, report);
  if (!encrypts) return { suffix: SUFFIXES[format], content: file.read() };
  if (!encrypt) throw new ServiceError("unavailable", "recordings are to be encrypted, and there is no key for it");
  // Only Teleport's stream has a place for encryption, so the other formats are converted.
  const content =
    format === "stream"
      ? encryptStream(file.read(), encrypt)
      : writeStream(readRecording(file, { report }), { encrypt });
  return { suffix: "tar", content };
}

function columnsOf({
  facts,
  damage,
  eventCount,
  digests,
}: Survey): Omit<Row.Recording, "id" | "sid" | "state" | "storageUri" | "key" | "encrypted"> {
  return {
    kind: facts.kind,
    user: storable(facts.user).slice(0, 512),
    target: storable(facts.target).slice(0, 512),
    labels: Object.entries(facts.labels)
      .map(([key, value]) => labelLine(key, value))
      .join(""),
    session: eventToJson(facts.session as SessionEvent),
    startedAt: facts.startedAt ?? new Date(),
    durationMs: facts.durationMs,
    outputBytes: facts.outputBytes,
    eventCount,
    digest: digests.get(eventCount)!,
    damage: JSON.stringify(damage),
    searchable: false,
    layout: null,
    failure: null,
    storedAt: new Date(),
  };
}

/** Reserves the id before any byte is written, so that two different files cannot both be written under it. */
function reserve(store: Store, data: Omit<Row.Recording, "id">): Promise<void> {
  return store.write(async ({ db }) => {
    const held = await db.recording.findUnique({ where: { sid: data.sid } });
    if (held?.digest === data.digest) return;
    if (held && (held.state !== "arriving" || Date.now() - held.storedAt.getTime() < ARRIVAL_MS))
      throw differentRecording(data.sid);
    await db.recording.upsert({ where: { sid: data.sid }, create: data, update: data });
  });
}

/**
 * Takes a finished recording in, in any format, and checks no permission. Once this returns it is durable and listed,
 * and a job will make it playable and searchable. Doing it again changes nothing.
 */
export async function storeRecording(
  store: Store,
  file: RecordingFile,
  options: StoreOptions = {},
): Promise<StoreOutcome> {
  const vault = await openVault(store);
  const found = await surveyOrRefuse(file, vault);
  options.authorize?.(found.facts.session);
  const sid = sidOf(found, file.name, options.sid);
  const { startedAt, durationMs } = found.facts;
  if (startedAt && options.isExpired?.(startedAt.getTime() + durationMs))
    return { sid, status: "unchanged", damage: [] };
  const held = await store.db.recording.findFirst({ where: { sid, state: { not: "arriving" } } });
  const status = held ? await compare(store, held, file, found, vault, options.supersedes) : "new";
  // Importing one that could not be indexed is the way to try again.
  const isRetry = held?.state === "failed" && held.digest === found.digests.get(found.eventCount);
  if (held && status === "unchanged" && !isRetry) return { sid, status, damage: decodeJson(held.damage) as Damage[] };

  const copy = options.inPlace ? undefined : await bytesToKeep(file, vault);
  const place = options.inPlace ?? { storageUri: null, key: `${sid}.${copy!.suffix}` };
  const data = { sid, ...columnsOf(found), ...place, encrypted: found.encrypted || vault.encrypts };
  if (!held) await reserve(store, { ...data, state: "arriving" });
  try {
    if (copy) await vault.storage.put(place.key, copy.content);
    const outcome = await store.write(async (tx): Promise<StoreOutcome> => {
      const now = await tx.db.recording.findUniqueOrThrow({ where: { sid } });
      if (["indexing", "ready"].includes(now.state) && now.digest === data.digest)
        return { sid, status: "unchanged", damage: found.damage };
      await tx.db.recording.update({ where: { sid }, data: { ...data, state: "indexing" } });
      await enqueueJob(tx, { type: INDEX_JOB, key: sid });
      await options.onStored?.(tx, { sid, status, damage: found.damage });
      return { sid, status, damage: found.damage };
    });
    if (held?.storageUri === null && (held.key !== place.key || options.inPlace)) await vault.storage.delete(held.key);
    return outcome;
  } catch (error) {
    await store.write(({ db }) => db.recording.deleteMany({ where: { sid, state: "arriving" } }));
    throw error;
  }
}

/** Has a stored recording indexed anew, as when a key for it has arrived or encrypted ones are to become searchable. */
export async function reindex(tx: Transaction, sid: string): Promise<void> {
  await tx.db.recording.update({
    where: { sid },
    data: { state: "indexing", layout: null, searchable: false, failure: null },
  });
  await enqueueJob(tx, { type: INDEX_JOB, key: sid });
}
