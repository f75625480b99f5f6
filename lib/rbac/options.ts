import { formatDuration, parseDuration } from "@/lib/resources/duration";
import type { Role, RoleOptions } from "@/lib/resources/role";

const DEFAULT_SESSION_TTL_MS = 30 * 3_600_000;

/** The options of a user's roles taken together, with defaults filled in. `null` is "no limit" or "the cluster's". */
export interface MergedOptions {
  lock: "strict" | "best_effort" | null;
  max_session_ttl: string;
  client_idle_timeout: string | null;
  mfa_verification_interval: string | null;
  max_connections: number | null;
  max_sessions: number | null;
  max_kubernetes_connections: number | null;
  /** What the roles' `require_session_mfa` values demand of a hardware key, for the whole login. */
  hardware_key: ("key" | "touch" | "pin")[];
  forward_agent: boolean;
  permit_x11_forwarding: boolean;
  disconnect_expired_cert: boolean;
  pin_source_ip: boolean;
  ssh_file_copy: boolean;
  desktop_clipboard: boolean;
  desktop_directory_sharing: boolean;
  ssh_port_forwarding: { local: boolean; remote: boolean };
  record_session: { desktop: boolean; default: string; ssh: string };
  enhanced_recording: string[];
  cert_format: string;
  cert_extensions: { name: string; value: string }[];
  request_access: string;
  idp: { saml: boolean };
}

function smallestPositive(values: (number | undefined)[]): number | null {
  const positive = values.filter((value): value is number => value !== undefined && value > 0);
  return positive.length > 0 ? Math.min(...positive) : null;
}

/** The first of `ranked` that any role sets. */
function strongest<T extends string>(ranked: readonly T[], values: (string | undefined)[]): T | undefined {
  return ranked.find((candidate) => values.includes(candidate));
}

const milliseconds = (duration: string | undefined): number | undefined =>
  duration ? parseDuration(duration) : undefined;

/** The old `port_forwarding: true` turns both directions on, whatever the user's other roles say. */
export function forcesPortForwarding(options: RoleOptions): boolean {
  return !options.ssh_port_forwarding && options.port_forwarding === true;
}

function portForwarding(all: readonly RoleOptions[]): MergedOptions["ssh_port_forwarding"] {
  const allows = (direction: "local" | "remote"): boolean =>
    all.some(forcesPortForwarding) ||
    all.every(
      ({ ssh_port_forwarding: current, port_forwarding: old }) => (current ? current[direction]?.enabled : old) ?? true,
    );
  return { local: allows("local"), remote: allows("remote") };
}

export function mergeOptions(roles: readonly Role[]): MergedOptions {
  const all = roles.map((role) => role.spec.options);
  const each = <Name extends keyof RoleOptions>(name: Name): RoleOptions[Name][] => all.map((options) => options[name]);
  const shortest = (name: "client_idle_timeout" | "mfa_verification_interval"): string | null => {
    const smallest = smallestPositive(each(name).map(milliseconds));
    return smallest === null ? null : formatDuration(smallest);
  };
  const ttls = each("max_session_ttl").map((ttl) => smallestPositive([milliseconds(ttl)]) ?? DEFAULT_SESSION_TTL_MS);
  const recording = each("record_session");
  const recordingMode = (modes: (string | undefined)[]): string => strongest(["strict"], modes) ?? "best_effort";

  return {
    lock: strongest(["strict", "best_effort"] as const, each("lock")) ?? null,
    max_session_ttl: formatDuration(smallestPositive(ttls) ?? DEFAULT_SESSION_TTL_MS),
    client_idle_timeout: shortest("client_idle_timeout"),
    mfa_verification_interval: shortest("mfa_verification_interval"),
    max_connections: smallestPositive(each("max_connections")),
    max_sessions: smallestPositive(each("max_sessions")),
    max_kubernetes_connections: smallestPositive(each("max_kubernetes_connections")),
    hardware_key: (["key", "touch", "pin"] as const).filter((demand) =>
      each("require_session_mfa").some((mode) => mode?.includes(demand)),
    ),
    forward_agent: each("forward_agent").includes(true),
    permit_x11_forwarding: each("permit_x11_forwarding").includes(true),
    disconnect_expired_cert: each("disconnect_expired_cert").includes(true),
    pin_source_ip: each("pin_source_ip").includes(true),
    ssh_file_copy: !each("ssh_file_copy").includes(false),
    desktop_clipboard: !each("desktop_clipboard").includes(false),
    desktop_directory_sharing: !each("desktop_directory_sharing").includes(false),
    ssh_port_forwarding: portForwarding(all),
    record_session: {
      desktop: recording.some((option) => option?.desktop ?? true),
      default: recordingMode(recording.map((option) => option?.default)),
      ssh: recordingMode(recording.map((option) => option?.ssh || option?.default)),
    },
    enhanced_recording: [
      ...new Set(each("enhanced_recording").flatMap((events) => (events?.length ? events : ["command", "network"]))),
    ].sort(),
    cert_format: strongest(["oldssh"], each("cert_format")) ?? "standard",
    cert_extensions: each("cert_extensions").flatMap((list = []) =>
      list.map(({ name = "", value = "" }) => ({ name, value })),
    ),
    request_access: strongest(["reason", "always"], each("request_access")) ?? "optional",
    idp: { saml: each("idp").every((idp) => idp?.saml?.enabled ?? true) },
  };
}
