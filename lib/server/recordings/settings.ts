import { fingerprintOf } from "@/lib/recording/stream/envelope";
import { editValue, type Edit } from "@/lib/resources/edits";
import {
  parseRecordingConfig,
  RECORDING_CONFIG_NAME,
  SEARCH_ENCRYPTED_LABEL,
  type RecordingConfig,
} from "@/lib/resources/recording-config";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { requireMightBeAllowed, requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { saveResource } from "@/lib/server/resources/save";
import { loadOne, type ResourceValue } from "@/lib/server/resources/stored";
import { CONFIG_KIND, DEFAULT_CONFIG } from "./config";
import { settleKeys } from "./config-kind";
import { addAutomaticKey, generateKey } from "./keys/automatic";
import { openKeyring, type KeyringEntry } from "./keys/keyring";

export interface RecordingSettings extends RecordingConfig {
  /** Null while the defaults hold. */
  revision: string | null;
}

export type KeySummary = Omit<KeyringEntry, "key"> & { fingerprint?: string };

async function authorizedSettings(
  { store, actor }: Context,
  verb: string,
): Promise<{ value: ResourceValue; settings: RecordingSettings }> {
  requireMightBeAllowed(actor, verb, CONFIG_KIND);
  const stored = await loadOne(store, CONFIG_KIND, RECORDING_CONFIG_NAME);
  const { value } = stored ?? DEFAULT_CONFIG;
  requirePermission(actor, verb, CONFIG_KIND, { resource: value });
  return { value, settings: { ...parseRecordingConfig(value), revision: stored?.revision ?? null } };
}

export async function getRecordingSettings(context: Context): Promise<RecordingSettings> {
  return (await authorizedSettings(context, "read")).settings;
}

const MANUAL = ["spec", "encryption", "manual_key_management"];
const PATHS: Record<keyof RecordingConfig, string[]> = {
  mode: ["spec", "mode"],
  encrypts: ["spec", "encryption", "enabled"],
  searchesEncrypted: ["metadata", "labels", SEARCH_ENCRYPTED_LABEL],
  manualKeys: [...MANUAL, "enabled"],
  activeKeys: [...MANUAL, "active_keys"],
  rotatedKeys: [...MANUAL, "rotated_keys"],
};

/** Writes the settings that differ from the stored ones, and keeps the rest of the resource. */
export async function saveRecordingSettings(
  context: Context,
  { revision, ...wanted }: Partial<RecordingSettings>,
): Promise<void> {
  const { value, settings } = await authorizedSettings(context, "update");
  const edits = (Object.keys(wanted) as (keyof RecordingConfig)[])
    .filter((name) => JSON.stringify(wanted[name]) !== JSON.stringify(settings[name]))
    .map((name): Edit => ({
      op: "set",
      path: PATHS[name],
      value: name === "searchesEncrypted" ? String(wanted[name]) : wanted[name],
    }));
  await saveResource(context, { ...DEFAULT_CONFIG, value: editValue(value, edits) as ResourceValue }, { revision });
}

export async function listRecordingKeys(context: Context): Promise<KeySummary[]> {
  const keyring = await openKeyring(context.store, await getRecordingSettings(context));
  return keyring.map(({ key, ...entry }) => ({ ...entry, fingerprint: key && fingerprintOf(key.publicKey) }));
}

/** New recordings go to a new key, whose fingerprint is returned. The old keys stay, to play what they encrypted. */
export async function rotateRecordingKey(context: Context): Promise<string> {
  const { settings } = await authorizedSettings(context, "update");
  if (!settings.encrypts) throw new ServiceError("refused", "encryption is off, so there is no key to rotate");
  if (settings.manualKeys) {
    throw new ServiceError(
      "refused",
      "keys are managed by hand: add an active key, and move the old one to rotated_keys",
    );
  }
  const privateKey = await generateKey();
  return context.store.write(async (tx) => {
    const fingerprint = await addAutomaticKey(tx, privateKey);
    await settleKeys(tx);
    await recordEvents(tx, context.actor, [{ ...EVENTS.recordingKeyRotated, fingerprint }]);
    return fingerprint;
  });
}
