import { z } from "zod";
import { bool, choice, decodeBool, duration, integer, partial } from "./schema";

/** Protobuf enums are also written by number; `words` are in the order of their numbers. */
function numbered(words: readonly string[], input: unknown): unknown {
  return typeof input === "number" ? (words[input] ?? input) : input;
}

const MFA_MODES = [
  "off",
  "on",
  "hardware_key",
  "hardware_key_touch",
  "hardware_key_pin",
  "hardware_key_touch_and_pin",
] as const;

const mfaMode = choice(MFA_MODES, (input) => {
  const decoded = decodeBool(input);
  return numbered(MFA_MODES, typeof decoded === "boolean" ? Number(decoded) : decoded);
});

function userCreationMode<const Mode extends string>(...modes: Mode[]): z.ZodType<"off" | Mode | undefined> {
  return choice<"off" | Mode>(["off", ...modes], (input) =>
    input === false ? "off" : numbered(["", "off", ...modes], input),
  );
}

const enforcementMode = choice(["strict", "best_effort"]);
const toggle = partial({ enabled: bool });

export const roleOptionsSchema = partial({
  lock: enforcementMode,
  max_session_ttl: duration,
  require_session_mfa: mfaMode,
  device_trust_mode: z.string(),
  client_idle_timeout: duration,
  mfa_verification_interval: duration,
  max_connections: integer,
  max_sessions: integer,
  max_kubernetes_connections: integer,
  forward_agent: bool,
  permit_x11_forwarding: bool,
  disconnect_expired_cert: bool,
  pin_source_ip: bool,
  ssh_file_copy: bool,
  desktop_clipboard: bool,
  desktop_directory_sharing: bool,
  ssh_port_forwarding: partial({ local: toggle, remote: toggle }),
  port_forwarding: bool,
  record_session: partial({ desktop: bool, default: z.string(), ssh: z.string() }),
  enhanced_recording: z.array(z.enum(["command", "network", "disk"])),
  cert_format: z.string(),
  cert_extensions: z.array(
    partial({
      type: choice(["ssh"], (input) => numbered(["ssh"], input)),
      mode: choice(["extension"], (input) => numbered(["extension"], input)),
      name: z.string(),
      value: z.string(),
    }),
  ),
  create_host_user_mode: userCreationMode("drop", "keep", "insecure-drop"),
  create_db_user_mode: userCreationMode("keep", "best_effort_drop"),
  create_host_user: bool,
  create_db_user: bool,
  create_desktop_user: bool,
  request_access: z.string(),
  request_prompt: z.string(),
  create_host_user_default_shell: z.string(),
  web_terminal_clipboard_mode: z.string(),
  idp: partial({ saml: toggle }),
});
