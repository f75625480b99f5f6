/** Checks that ask the store itself, and so see a lock the moment any process has committed it. */
import { slicesOf } from "@/lib/common/lists";
import { keysOf, LockIndex, type LockSubject } from "@/lib/locks/match";
import { inForceMessage } from "@/lib/locks/message";
import { parseLock, type Lock } from "@/lib/resources/lock";
import type { Principal } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { loadNamed } from "@/lib/server/resources/stored";
import { storable } from "@/lib/server/store/bulk";
import type { Reader } from "@/lib/server/store/store";

const KEYS_PER_QUERY = 900;

export function lockSubjectOf({ name, roles }: Principal): { user: string; roles: string[] } {
  return { user: name, roles: roles.map(({ metadata }) => metadata.name) };
}

/** The locks in force on the subject, the longest first. It checks no permission. */
export async function locksOn(reader: Reader, subject: LockSubject): Promise<Lock[]> {
  const [keys, now] = [keysOf(subject).map(storable), Date.now()];
  const names = new Set<string>();
  for (const some of slicesOf(keys, KEYS_PER_QUERY)) {
    // Ends are whole milliseconds. Given a whole number for a float, Prisma compiles the query anew each time.
    const where = { key: { in: some }, endsAt: { gt: now + 0.5 } };
    for (const { lock } of await reader.db.lockTarget.findMany({ where, select: { lock: true } })) names.add(lock);
  }
  const stored = await loadNamed(reader, "lock", [...names]);
  return new LockIndex([...stored.values()].map(({ value }) => parseLock(value))).find(subject, now);
}

export function lockedOut(lock: Lock): ServiceError {
  return new ServiceError("locked", inForceMessage(lock));
}

export async function requireUnlocked(reader: Reader, subject: LockSubject): Promise<void> {
  const [lock] = await locksOn(reader, subject);
  if (lock) throw lockedOut(lock);
}
