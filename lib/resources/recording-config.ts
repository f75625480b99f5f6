import { z } from "zod";
import { header } from "./metadata";
import { bool, complain, partial, struct } from "./schema";
import { parseWith } from "./validate";
import { fieldOf } from "./value";

export const RECORDING_CONFIG_NAME = "session-recording-config";

export const RECORDING_MODES = ["node", "node-sync", "proxy", "proxy-sync", "off"] as const;

export type RecordingMode = (typeof RECORDING_MODES)[number];

/** A label, since Teleport would refuse a field that it does not know. */
export const SEARCH_ENCRYPTED_LABEL = "gatehouse/search-encrypted";

const mode = z
  .unknown()
  .transform((given, context) => {
    const known = RECORDING_MODES.find((each) => each === (given || "node"));
    if (known && given !== false) return known;
    const hint = given === false ? 'write "off" in quotes: without them YAML reads it as false' : undefined;
    complain(context, [], `is wrong: session recording mode must be one of ${RECORDING_MODES.join(", ")}`, hint);
    return z.NEVER;
  })
  .meta({ type: "string", enum: RECORDING_MODES });

const keyLabels = z.array(struct({ type: z.string().min(1), label: z.string().min(1) })).max(64);

export type KeyLabel = z.output<typeof keyLabels>[number];

const encryption = partial(
  { enabled: bool, manual_key_management: partial({ enabled: bool, active_keys: keyLabels, rotated_keys: keyLabels }) },
  ({ enabled, manual_key_management: manual }, context) => {
    const active = fieldOf(manual, "active_keys");
    if (enabled !== true || fieldOf(manual, "enabled") !== true || (Array.isArray(active) && active.length > 0)) return;
    complain(context, ["manual_key_management"], "needs at least one of active_keys", "there is no key to encrypt to");
  },
);

export const recordingConfigSchema = struct(
  {
    ...header("session_recording_config"),
    version: z.string().optional(),
    spec: partial({ mode, proxy_checks_host_keys: bool, encryption }).prefault({}),
    status: z.unknown().optional(),
  },
  ({ metadata }, context) => {
    const name = fieldOf(metadata, "name");
    if (typeof name !== "string" || name === RECORDING_CONFIG_NAME) return;
    complain(context, ["metadata", "name"], `must be ${RECORDING_CONFIG_NAME}`, "a cluster has only one of these");
  },
);

/** What a `session_recording_config` asks for, with its defaults. */
export interface RecordingConfig {
  mode: RecordingMode;
  encrypts: boolean;
  searchesEncrypted: boolean;
  manualKeys: boolean;
  activeKeys: KeyLabel[];
  rotatedKeys: KeyLabel[];
}

/** Throws `InvalidResourceError`. */
export function parseRecordingConfig(value: unknown): RecordingConfig {
  const { metadata, spec } = parseWith(recordingConfigSchema, value);
  const manual = spec.encryption?.manual_key_management;
  const plain = (keys: KeyLabel[] = []): KeyLabel[] => keys.map(({ type, label }) => ({ type, label }));
  return {
    mode: spec.mode ?? "node",
    encrypts: spec.encryption?.enabled ?? false,
    searchesEncrypted: metadata.labels?.[SEARCH_ENCRYPTED_LABEL] === "true",
    manualKeys: manual?.enabled ?? false,
    activeKeys: plain(manual?.active_keys),
    rotatedKeys: plain(manual?.rotated_keys),
  };
}
