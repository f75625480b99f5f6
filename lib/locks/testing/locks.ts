import type { Lock, LockTarget } from "@/lib/resources/lock";

export function lockOn(name: string, target: LockTarget, spec: Partial<Lock["spec"]> = {}): Lock {
  return { kind: "lock", version: "v2", metadata: { name }, spec: { target, ...spec } };
}

export function namesOf(locks: readonly Lock[]): string[] {
  return locks.map(({ metadata }) => metadata.name);
}

export function inMs(ms: number): string {
  return new Date(Date.now() + ms).toISOString();
}
