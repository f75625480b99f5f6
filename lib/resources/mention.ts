import { escapeControls } from "./diagnostic";

/** A cluster always has exactly one of each of these, so `tctl` gives no name. */
export const SINGLE_KINDS = new Map([
  ["cluster_auth_preference", "cluster auth preference"],
  ["session_recording_config", "session recording configuration"],
]);

/** A resource as `tctl create` names it, which quotes roles unlike everything else. */
export function mention(kind: string, name: string): string {
  return (
    SINGLE_KINDS.get(kind) ?? escapeControls(kind === "role" ? `role '${name}'` : `${kind} ${JSON.stringify(name)}`)
  );
}
