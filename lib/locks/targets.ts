import { TARGET_FIELDS, type LockTarget, type TargetField } from "@/lib/resources/lock";

interface TargetKind {
  label: string;
  /** In the middle of a sentence. */
  noun: string;
  /** What a lock on it stops. */
  effect: string;
  /** `tctl lock`'s, without the dashes. */
  flag?: string;
}

/** The fields in the order in which people are offered them. */
export const TARGET_KINDS: Record<TargetField, TargetKind> = {
  user: { label: "User", noun: "user", flag: "user", effect: "everything that this user or bot does" },
  role: { label: "Role", noun: "role", flag: "role", effect: "everyone who holds this role" },
  login: { label: "Login", noun: "login", flag: "login", effect: "SSH as this account, for every user" },
  device: { label: "Trusted device", noun: "trusted device", flag: "device", effect: "connections from this device" },
  mfa_device: {
    label: "MFA device",
    noun: "MFA device",
    flag: "mfa-device",
    effect: "connections whose per-session MFA used this device",
  },
  server_id: { label: "Server ID", noun: "server", flag: "server-id", effect: "every service on this host" },
  windows_desktop: {
    label: "Windows desktop",
    noun: "Windows desktop",
    flag: "windows-desktop",
    effect: "sessions on this desktop",
  },
  access_request: {
    label: "Access request",
    noun: "access request",
    flag: "access-request",
    effect: "certificates that carry this request",
  },
  bot_instance_id: {
    label: "Bot instance",
    noun: "bot instance",
    flag: "bot-instance-id",
    effect: "this one instance of a bot",
  },
  join_token: {
    label: "Join token",
    noun: "join token",
    flag: "join-token",
    effect: "bots that joined through this token by a delegated method",
  },
  linux_desktop: { label: "Linux desktop", noun: "Linux desktop", effect: "sessions on this desktop" },
  node: { label: "Node", noun: "node", flag: "node", effect: "this host" },
};

/** `node` is read, but new locks name a host by `server_id`. */
export const NEW_TARGET_FIELDS = Object.keys(TARGET_KINDS).filter((field) => field !== "node") as TargetField[];

/** One field of a target with its value. */
export interface Target {
  field: TargetField;
  value: string;
}

/** The fields that are set, in Teleport's order. */
export function targetsIn(target: LockTarget): Target[] {
  return TARGET_FIELDS.flatMap((field) => (target[field] ? { field, value: target[field] } : []));
}

/** For an address: `user:alice`. */
export function targetParam({ field, value }: Target): string {
  return `${field}:${value}`;
}

export function parseTargetParam(text: string): Target | undefined {
  const [, field = "", value] = /^(\w+):(.+)$/s.exec(text) ?? [];
  return value && Object.hasOwn(TARGET_KINDS, field) ? { field: field as TargetField, value } : undefined;
}
