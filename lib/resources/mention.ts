import { escapeControls } from "./diagnostic";

/** A resource as `tctl create` names it, which quotes roles unlike everything else. */
export function mention(kind: string, name: string): string {
  return escapeControls(kind === "role" ? `role '${name}'` : `${kind} ${JSON.stringify(name)}`);
}
