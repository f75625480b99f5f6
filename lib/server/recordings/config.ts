import { parseRecordingConfig, RECORDING_CONFIG_NAME, type RecordingConfig } from "@/lib/resources/recording-config";
import { loadOne, type ResourceDocument } from "@/lib/server/resources/stored";
import type { Reader } from "@/lib/server/store/store";

export const CONFIG_KIND = "session_recording_config";

export const DEFAULT_CONFIG: ResourceDocument = {
  kind: CONFIG_KIND,
  name: RECORDING_CONFIG_NAME,
  value: {
    kind: CONFIG_KIND,
    version: "v2",
    metadata: { name: RECORDING_CONFIG_NAME },
    spec: { mode: "node", proxy_checks_host_keys: true },
  },
};

/** The stored one, or the defaults. It checks no permission. */
export async function loadRecordingConfig(reader: Reader): Promise<RecordingConfig> {
  const stored = await loadOne(reader, CONFIG_KIND, RECORDING_CONFIG_NAME);
  return parseRecordingConfig((stored ?? DEFAULT_CONFIG).value);
}
