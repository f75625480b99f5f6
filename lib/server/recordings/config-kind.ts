import { toJson } from "@/lib/resources/json";
import { parseRecordingConfig, RECORDING_CONFIG_NAME } from "@/lib/resources/recording-config";
import { EVENTS } from "@/lib/server/audit/event-types";
import { ServiceError } from "@/lib/server/errors";
import type { KindHandler } from "@/lib/server/resources/kind";
import { loadOne } from "@/lib/server/resources/stored";
import type { Transaction } from "@/lib/server/store/store";
import { CONFIG_KIND, DEFAULT_CONFIG, loadRecordingConfig } from "./config";
import { addAutomaticKey, automaticKeys, generateKey } from "./keys/automatic";
import { activePublicKeys, describeProblem, openKeyring } from "./keys/keyring";
import { hostHasToken } from "./keys/pkcs11";
import { reindex } from "./store-recording";

const updated = EVENTS.recordingConfigUpdated;

/** Makes sure that the stored configuration has the keys it needs, and writes the active ones into its `status`. */
export async function settleKeys(tx: Transaction): Promise<void> {
  const stored = await loadOne(tx, CONFIG_KIND, RECORDING_CONFIG_NAME);
  if (!stored) return;
  const config = parseRecordingConfig(stored.value);
  if (config.encrypts && !config.manualKeys && (await automaticKeys(tx)).length === 0) {
    await addAutomaticKey(tx, await generateKey());
  }
  const keyring = await openKeyring(tx, config);
  // A cluster's file may name keys in an HSM that this host has yet to be given. Nothing is stored in the clear meanwhile.
  const awaited = keyring.filter(({ type }) => type === "pkcs11" && !hostHasToken());
  const broken = keyring.find((entry) => entry.problem && entry.type !== "automatic" && !awaited.includes(entry));
  if (broken) throw new ServiceError("invalid", describeProblem(broken));
  if (!config.encrypts) return;
  const publicKeys = awaited.some(({ active }) => active) ? [] : activePublicKeys(keyring);
  const encryption_keys = publicKeys.map((key) => ({
    public_key: key.export({ type: "spki", format: "der" }).toString("base64"),
  }));
  const body = toJson({ ...stored.value, status: { encryption_keys } });
  await tx.db.resource.updateMany({ where: { kind: CONFIG_KIND }, data: { body } });
}

/** Puts the text of encrypted recordings into the index, or takes it out. */
async function settleSearch(tx: Transaction, searchedBefore: boolean): Promise<void> {
  if ((await loadRecordingConfig(tx)).searchesEncrypted === searchedBefore) return;
  const where = { encrypted: true, state: { not: "arriving" } };
  for (const { sid } of await tx.db.recording.findMany({ where, select: { sid: true } })) await reindex(tx, sid);
}

export const RECORDING_CONFIG_KIND: KindHandler = {
  kind: CONFIG_KIND,
  aliases: ["session_recording", "rec_config", "recconfig"],
  events: { created: updated, updated, deleted: updated },
  single: DEFAULT_CONFIG,
  changesWithoutHistory: true,
  prepare(document, before) {
    // The keys in `status` are the console's to write, and no reason to call the same settings a change.
    const { status, ...rest } = document.value;
    if (!before?.value.status) return document;
    const value = parseRecordingConfig(rest).encrypts ? { ...rest, status: before.value.status } : rest;
    return { ...document, value, text: status ? undefined : document.text };
  },
  async applied(tx, [change]) {
    await settleKeys(tx);
    await settleSearch(tx, parseRecordingConfig((change?.before ?? DEFAULT_CONFIG).value).searchesEncrypted);
  },
};
