/** A lock applies when any one of its target's fields equals an attribute of the subject, so both reduce to keys. */
import { TARGET_FIELDS, type Lock, type TargetField } from "@/lib/resources/lock";
import { endOf, longestFirst } from "./expiry";

type Values = string | readonly string[];

/** What is known of a connection, under the names of a lock's target fields. `roles` is the same as `role`. */
export type LockSubject = { [Field in TargetField | "roles"]?: Values };

const UUID_WITH_CLUSTER = /^([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\..+$/;

/** A host is one key, whether it is called a node or a server, and with or without its cluster's name. */
export function keyOf(field: TargetField, value: string): string {
  if (field !== "node" && field !== "server_id") return `${field}:${value}`;
  return `server_id:${value.replace(UUID_WITH_CLUSTER, "$1")}`;
}

export function rolesOf({ role = [], roles = [] }: LockSubject): string[] {
  return [role, roles].flat();
}

/** Of a subject, or of a lock's target. */
export function keysOf(subject: LockSubject): string[] {
  const keys = new Set<string>();
  for (const field of TARGET_FIELDS) {
    const values = field === "role" ? rolesOf(subject) : (subject[field] ?? "");
    for (const value of typeof values === "string" ? [values] : values) if (value) keys.add(keyOf(field, value));
  }
  return [...keys];
}

/** Locks by name and by what they target. The cost of `find` does not depend on how many other locks there are. */
export class LockIndex {
  readonly #byName = new Map<string, Lock>();
  readonly #byKey = new Map<string, Set<Lock>>();

  constructor(locks: Iterable<Lock> = []) {
    for (const lock of locks) this.put(lock);
  }

  get(name: string): Lock | undefined {
    return this.#byName.get(name);
  }

  all(): Lock[] {
    return [...this.#byName.values()];
  }

  /** Takes the place of the lock of the same name. */
  put(lock: Lock): void {
    this.delete(lock.metadata.name);
    this.#byName.set(lock.metadata.name, lock);
    for (const key of keysOf(lock.spec.target)) this.#byKey.set(key, (this.#byKey.get(key) ?? new Set()).add(lock));
  }

  /** Returns the lock that had this name, if one did. */
  delete(name: string): Lock | undefined {
    const lock = this.#byName.get(name);
    if (!lock) return undefined;
    this.#byName.delete(name);
    for (const key of keysOf(lock.spec.target)) {
      const locks = this.#byKey.get(key);
      if (locks?.delete(lock) && locks.size === 0) this.#byKey.delete(key);
    }
    return lock;
  }

  /** The locks in force on the subject, the longest first. */
  find(subject: LockSubject, now: number = Date.now()): Lock[] {
    const found = new Set<Lock>();
    for (const key of keysOf(subject)) {
      for (const lock of this.#byKey.get(key) ?? []) if (now < endOf(lock)) found.add(lock);
    }
    return [...found].sort(longestFirst);
  }
}
