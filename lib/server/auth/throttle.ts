import { countOf } from "@/lib/resources/count";
import { ServiceError } from "@/lib/server/errors";
import type { Reader, Store, Transaction } from "@/lib/server/store/store";
import { digest } from "./secrets";

const WINDOW_MS = 15 * 60_000;

export interface Attempt {
  name: string;
  address?: string;
}

interface Counter {
  key: string;
  limit: number;
}

/** The tight limit is for a name from one address, so that a stranger's guesses do not shut its owner out. */
function counters({ name, address = "" }: Attempt): Counter[] {
  return [
    { key: `name:${digest(name)}:${address}`, limit: 5 },
    { key: `name:${digest(name)}`, limit: 50 },
    { key: `address:${address}`, limit: 100 },
  ];
}

async function refuseIfSpent({ db }: Reader, limits: Counter[]): Promise<void> {
  const spent = await db.signInThrottle.findFirst({
    where: {
      resetsAt: { gt: new Date() },
      OR: limits.map(({ key, limit }) => ({ key, attempts: { gte: limit } })),
    },
    orderBy: { resetsAt: "desc" },
  });
  if (!spent) return;
  const minutes = Math.ceil((spent.resetsAt.getTime() - Date.now()) / 60_000);
  throw new ServiceError("throttled", `too many failed attempts; try again in ${countOf(minutes, "minute")}`);
}

async function count(store: Store, limits: Counter[]): Promise<void> {
  // A flood is turned away without holding up other writers.
  await refuseIfSpent(store, limits);
  await store.write(async (tx) => {
    await refuseIfSpent(tx, limits);
    await tx.db.signInThrottle.deleteMany({ where: { resetsAt: { lte: new Date() } } });
    for (const { key } of limits) {
      await tx.db.signInThrottle.upsert({
        where: { key },
        create: { key, attempts: 1, resetsAt: new Date(Date.now() + WINDOW_MS) },
        update: { attempts: { increment: 1 } },
      });
    }
  });
}

/** Call it before looking at the password, so that guesses sent all at once are counted too. */
export function countAttempt(store: Store, attempt: Attempt): Promise<void> {
  return count(store, counters(attempt));
}

/** A step of single sign-on, with which a stranger makes the server call a provider and write a row or an event. */
export function countVisit(store: Store, address = ""): Promise<void> {
  return count(store, [{ key: `sso:${address}`, limit: 1000 }]);
}

/** The password was right: this attempt does not count, and nor do the earlier slips from the same address. */
export async function forgiveAttempt({ db }: Transaction, attempt: Attempt): Promise<void> {
  const [own, ...shared] = counters(attempt).map(({ key }) => key);
  await db.signInThrottle.deleteMany({ where: { key: own } });
  await db.signInThrottle.updateMany({ where: { key: { in: shared } }, data: { attempts: { decrement: 1 } } });
}

export async function clearAttempts({ db }: Transaction, name: string): Promise<void> {
  await db.signInThrottle.deleteMany({ where: { key: { startsWith: `name:${digest(name)}` } } });
}
