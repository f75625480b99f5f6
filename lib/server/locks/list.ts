import { endOf, instantOf } from "@/lib/locks/expiry";
import { targetsIn, type Target } from "@/lib/locks/targets";
import { parseLock, type Lock } from "@/lib/resources/lock";
import { requireMightListAndRead } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { memoized } from "@/lib/server/memoized";
import { mayRead } from "@/lib/server/resources/access";
import { listResources, visibleResources, type Visible } from "@/lib/server/resources/queries";
import { loadNamed, loadOne, type StoredResource } from "@/lib/server/resources/stored";
import { withKnownRoles } from "./check";
import { locksOn } from "./in-force";

export interface LockEntry {
  lock: Lock;
  stored: StoredResource;
  /** What the lock says of itself or, where it is silent, who last stored it and when. */
  author: string;
  createdAt: number;
}

const toEntry = memoized((stored: StoredResource): LockEntry => {
  const lock = parseLock(stored.value);
  const createdAt = instantOf(lock.spec.created_at) ?? stored.updatedAt.getTime();
  return { lock, stored, author: lock.spec.created_by || stored.updatedBy, createdAt };
});

interface LockLists {
  inForce: LockEntry[];
  expired: LockEntry[];
}

const withEnd = memoized((stored: StoredResource) => ({ entry: toEntry(stored), end: endOf(toEntry(stored).lock) }));

/** The lists, and the span of time in which no lock passes from one to the other. */
function divide(locks: Visible, now: number): { lists: LockLists; from: number; until: number } {
  const all = locks.map((stored) => withEnd(stored));
  const inForce = all.filter(({ end }) => now < end).sort((a, b) => b.entry.createdAt - a.entry.createdAt);
  const expired = all.filter(({ end }) => now >= end).sort((a, b) => b.end - a.end);
  return {
    lists: { inForce: inForce.map(({ entry }) => entry), expired: expired.map(({ entry }) => entry) },
    from: expired[0]?.end ?? -Infinity,
    until: inForce.reduce((soonest, { end }) => Math.min(soonest, end), Infinity),
  };
}

const lastDivision = memoized((locks: Visible) => divide(locks, Date.now()));

/** The same arrays for the same `locks`, until one of them ends. */
export function divideLocks(locks: Visible): LockLists {
  const [division, now] = [lastDivision(locks), Date.now()];
  if (now < division.from || now >= division.until) Object.assign(division, divide(locks, now));
  return division.lists;
}

/** Undefined if it is gone, or the actor may not read it. */
export async function findLock({ store, actor }: Context, name: string): Promise<LockEntry | undefined> {
  const stored = await loadOne(store, "lock", name);
  return stored && mayRead(actor, stored) ? toEntry(stored) : undefined;
}

/** Those in force with the newest first, and the others with the one that ended last first. */
export async function listLocks(context: Context, search = ""): Promise<LockLists> {
  if (search) return divideLocks((await listResources(context, "lock", { search })).items);
  requireMightListAndRead(context.actor, "lock");
  return divideLocks((await visibleResources(context, ["lock"])).lock);
}

/** What keeps one target locked. */
export interface Holds {
  target: Target;
  /** The longest first. For a user, the locks on their roles are among them. */
  entries: LockEntry[];
  /** How many more there are that the actor may not read. */
  hidden: number;
}

export async function holdsOn({ store, actor }: Context, target: Target, except?: string): Promise<Holds> {
  requireMightListAndRead(actor, "lock");
  const locks = await locksOn(store, await withKnownRoles(store, { [target.field]: target.value }));
  const names = locks.map(({ metadata }) => metadata.name).filter((name) => name !== except);
  const stored = await loadNamed(store, "lock", names);
  const readable = names.flatMap((name) => stored.get(name) ?? []).filter((each) => mayRead(actor, each));
  return { target, entries: readable.map((each) => toEntry(each)), hidden: stored.size - readable.length };
}

/** For each of the lock's targets, what would still hold it without this lock. */
export function otherHolds(context: Context, { metadata, spec }: Lock): Promise<Holds[]> {
  return Promise.all(targetsIn(spec.target).map((target) => holdsOn(context, target, metadata.name)));
}
