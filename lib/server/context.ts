import { userInfo } from "node:os";
import type { Role } from "@/lib/resources/role";
import type { Store } from "@/lib/server/store/store";

export type Traits = Record<string, string[]>;

/** Someone whose roles decide what they may do. */
export interface Principal {
  name: string;
  roles: readonly Role[];
  traits: Traits;
}

/** A certificate that TLS has verified. Its common name is the user. */
export interface ClientCertificate {
  user: string;
  fingerprint: string;
  expiresAtMs: number;
}

export interface Actor extends Principal {
  /** The host's administrator can read the store's files anyway, and so may do everything. */
  via: "host" | "session" | "token" | "certificate";
  /** The session, token or certificate that the request came with. */
  credentialId?: string;
  certificate?: ClientCertificate;
  address?: string;
}

/** What every service takes first: who is asking, and the store. */
export interface Context {
  store: Store;
  actor: Actor;
}

export function systemUserName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return String(process.getuid?.());
  }
}

const HOST_PREFIX = "host:";

export function isHostName(name: string): boolean {
  return name.startsWith(HOST_PREFIX);
}

/** Whom the audit log names for what Gatehouse does by itself, and for what it takes from a linked cluster. */
export const SYSTEM = { name: "system" };
export const PULLER_NAME = "cluster:pull";
/** Whom a resource's history names for the presets, and for the removal of expired locks. */
export const OWN_AUTHOR = "gatehouse";

/** Whoever had such a name could pass for Gatehouse or its host in the audit log and in a resource's history. */
export function isReservedName(name: string): boolean {
  return isHostName(name) || [OWN_AUTHOR, SYSTEM.name, PULLER_NAME].includes(name);
}

export function hostContext(store: Store): Context {
  return { store, actor: { via: "host", name: HOST_PREFIX + systemUserName(), roles: [], traits: {} } };
}
