import type { Lock, LockTarget, TargetField } from "@/lib/resources/lock";
import { targetsIn } from "./targets";

export const STALE_MESSAGE = "preventive lock-out due to local lock view becoming unreliable";

const NAMES: Record<TargetField, string> = {
  user: "User",
  role: "Role",
  login: "Login",
  node: "Node",
  mfa_device: "MFADevice",
  windows_desktop: "WindowsDesktop",
  access_request: "AccessRequest",
  device: "Device",
  server_id: "ServerID",
  bot_instance_id: "BotInstanceID",
  join_token: "JoinToken",
  linux_desktop: "LinuxDesktop",
};

const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function octalBytes(character: string): string {
  return [...new TextEncoder().encode(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
}

/** As protobuf's text format quotes a string. */
function quoted(value: string): string {
  return `"${value.replace(/["\\]|[^ -~]/gu, (character) => ESCAPES[character] ?? octalBytes(character))}"`;
}

/** Such as `User:"alice" Login:"root"`. */
export function formatTarget(target: LockTarget): string {
  return targetsIn(target)
    .map(({ field, value }) => `${NAMES[field]}:${quoted(value)}`)
    .join(" ");
}

/** What Teleport tells someone whom the lock stops. */
export function inForceMessage({ spec: { target, message } }: Pick<Lock, "spec">): string {
  return `lock targeting ${formatTarget(target)} is in force${message ? `: ${message}` : ""}`;
}
