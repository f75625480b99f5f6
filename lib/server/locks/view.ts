import { endOf } from "@/lib/locks/expiry";
import { LockIndex } from "@/lib/locks/match";
import { DEFAULT_MODE, type LockingModes } from "@/lib/locks/mode";
import { parseAuthPreference, type LockingMode } from "@/lib/resources/auth-preference";
import { parseLock, type Lock } from "@/lib/resources/lock";
import { parseRole } from "@/lib/resources/role";

export const VIEWED_KINDS = ["lock", "role", "cluster_auth_preference"];

/** A resource as it is now. It has no value if it was deleted. */
export interface Version {
  kind: string;
  name: string;
  value?: unknown;
}

export type LockChange =
  | { type: "put"; lock: Lock; replaced?: Lock }
  | { type: "delete"; lock: Lock; reason: "removed" | "expired" }
  | { type: "modes" };

/** The locks in force and the locking modes. Each method that changes them returns what has changed. */
export class LockView {
  readonly index = new LockIndex();
  readonly #ends = new Map<string, number>();
  readonly #roleModes = new Map<string, LockingMode>();
  #clusterMode = DEFAULT_MODE;
  /** No lock ends before this. */
  nextEnd = Infinity;

  modes(): LockingModes {
    return { cluster: this.#clusterMode, roles: Object.fromEntries(this.#roleModes) };
  }

  apply(versions: readonly Version[], now: number): LockChange[] {
    const modesBefore = JSON.stringify(this.modes());
    const changes: LockChange[] = [];
    for (const { kind, name, value } of versions) {
      if (kind === "lock") changes.push(...this.#setLock(name, value ? parseLock(value) : undefined, now));
      else if (kind === "role") this.#setRoleMode(name, value ? parseRole(value).spec.options.lock : undefined);
      else this.#clusterMode = (value ? parseAuthPreference(value).spec.locking_mode : undefined) ?? DEFAULT_MODE;
    }
    return JSON.stringify(this.modes()) === modesBefore ? changes : [...changes, { type: "modes" }];
  }

  /** Like `apply`, where whatever is not among `versions` is gone. */
  replace(versions: readonly Version[], now: number): LockChange[] {
    const present = new Set(versions.filter(({ kind }) => kind === "lock").map(({ name }) => name));
    const gone = [...this.#ends.keys()].filter((name) => !present.has(name)).map((name) => ({ kind: "lock", name }));
    const unset = [...this.#roleModes.keys()].map((name) => ({ kind: "role", name }));
    return this.apply([...gone, ...unset, { kind: "cluster_auth_preference", name: "" }, ...versions], now);
  }

  expire(now: number): LockChange[] {
    if (now < this.nextEnd) return [];
    const changes: LockChange[] = [];
    this.nextEnd = Infinity;
    for (const [name, end] of this.#ends) {
      if (end <= now) changes.push(...this.#drop(name, "expired"));
      else this.nextEnd = Math.min(this.nextEnd, end);
    }
    return changes;
  }

  #setLock(name: string, lock: Lock | undefined, now: number): LockChange[] {
    if (!lock) return this.#drop(name, "removed");
    const end = endOf(lock);
    if (end <= now) return this.#drop(name, "expired");
    const replaced = this.index.get(name);
    if (replaced && JSON.stringify(replaced) === JSON.stringify(lock)) return [];
    this.index.put(lock);
    this.#ends.set(name, end);
    this.nextEnd = Math.min(this.nextEnd, end);
    return [{ type: "put", lock, replaced }];
  }

  #drop(name: string, reason: "removed" | "expired"): LockChange[] {
    const lock = this.index.delete(name);
    this.#ends.delete(name);
    return lock ? [{ type: "delete", lock, reason }] : [];
  }

  #setRoleMode(name: string, mode: LockingMode | undefined): void {
    if (mode) this.#roleModes.set(name, mode);
    else this.#roleModes.delete(name);
  }
}
