/** A starting server makes itself known to the replicas that are running, and checks that it fits in with them. */
import { randomInt } from "node:crypto";
import { ServiceError } from "@/lib/server/errors";
import { log, logFault } from "@/lib/server/log";
import { openStorage } from "@/lib/server/recordings/storage/open";
import { sessionsUri } from "@/lib/server/recordings/vault";
import { storeTime } from "@/lib/server/store/clock";
import { bePresent, presentReplicas, type Fact, type Presence } from "@/lib/server/store/presence";
import type { Store } from "@/lib/server/store/store";
import { DUTY } from "./duties";
import { markFolder, unmarkFolder, usesFolder } from "./marks";
import { folderOf, KEY, keyConflict, keyFacts, storageConflict, storageFacts } from "./sharing";

const REVIEW_EVERY_MS = 60_000;
const MOST_SKEW_MS = 5000;

export interface ReplicaSettings {
  build?: string;
  publicUrl?: string;
  auditLogDir?: string;
  duties?: readonly string[];
}

const IF_DIFFERENT = {
  build: "another replica runs another version; pages served by one can fail on the other until all run the same",
  publicUrl: "the replicas do not all have the same --public-url, so links and sign-ins may fail",
};
const ALIKE = Object.keys(IF_DIFFERENT) as (keyof typeof IF_DIFFERENT)[];

/** Where there is nothing to lose yet, the start goes ahead, so that the settings can be mended one replica at a time. */
async function requireFit(store: Store, others: Presence[], { auditLogDir }: ReplicaSettings): Promise<void> {
  const withKeys = others.filter((other) => other.states(KEY));
  const recording = await store.db.recording.findFirst({ where: { storageUri: null }, select: { id: true } });
  let conflict = await keyConflict(withKeys, store.dataDir);
  if (recording) conflict ??= await storageConflict(others, sessionsUri(store));
  for (const other of others) {
    if (!auditLogDir || !(await usesFolder(other, auditLogDir))) continue;
    conflict ??= `the replica at ${other.address} already writes to this --audit-log-dir; give each its own`;
  }
  if (conflict) throw new ServiceError("refused", conflict);
}

async function warnOfDifferences(store: Store, others: Presence[], settings: ReplicaSettings): Promise<void> {
  const [key, storage] = [await keyConflict(others, store.dataDir), await storageConflict(others, sessionsUri(store))];
  if (key) log.error("no secret can be stored", { reason: key });
  if (storage) log.error("no recording can be stored", { reason: storage });
  for (const name of ALIKE) {
    if (others.some((other) => !other.states(name, settings[name] ?? "none"))) log.warn(IF_DIFFERENT[name]);
  }
}

async function checkClock(store: Store): Promise<void> {
  const [before, there, after] = [Date.now(), await storeTime(store), Date.now()];
  const aheadMs = there < before ? before - there : Math.min(after - there, 0);
  if (Math.abs(aheadMs) <= MOST_SKEW_MS) return;
  log.warn("this machine's clock and the database's differ, so locks and sessions may end early or late", { aheadMs });
}

/** Throws if this server and a running one could not read each other's data. Returns the way to leave. */
export async function joinReplicas(store: Store, settings: ReplicaSettings): Promise<() => Promise<void>> {
  if (store.engine === "sqlite") return async () => {};
  const [id, storageUri] = [randomInt(2 ** 31), sessionsUri(store)];
  await openStorage(storageUri);
  // Before it is seen, as a misfit keeps the others from storing.
  await requireFit(store, await presentReplicas(store), settings);
  const folders = [store.dataDir, folderOf(storageUri), settings.auditLogDir].flatMap((each) => each || []);
  const fixed: Fact[] = [
    ...storageFacts(storageUri),
    ...ALIKE.map((name): Fact => [name, settings[name] ?? "none"]),
    ...(settings.duties ?? []).map((duty): Fact => [DUTY, duty]),
  ];
  // Again and again, as a mark may be cleared away and a clock may drift.
  const review = (): Promise<unknown> =>
    Promise.all([...folders.map((each) => markFolder(each, id)), checkClock(store)].map((it) => it.catch(logFault)));

  let presence: { leave(): Promise<void> } | undefined;
  const timer = setInterval(review, REVIEW_EVERY_MS).unref();
  async function leave(): Promise<void> {
    clearInterval(timer);
    await presence?.leave();
    await Promise.allSettled(folders.map((folder) => unmarkFolder(folder, id)));
  }
  try {
    await review();
    // A key may be made later on.
    presence = await bePresent(store, id, async () => [...fixed, ...(await keyFacts(store.dataDir))]);
    const others = (await presentReplicas(store)).filter((replica) => replica.id !== String(id));
    // Again, so that of two which start at once, one at least sees the other.
    await requireFit(store, others, settings);
    await warnOfDifferences(store, others, settings);
    if (others.length > 0) log.info("joined other replicas", { count: others.length });
    return leave;
  } catch (error) {
    await leave();
    throw error;
  }
}
