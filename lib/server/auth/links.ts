import { DAY_MS } from "@/lib/common/time";
import { formatDuration } from "@/lib/resources/duration";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Actor } from "@/lib/server/context";
import type { Reader, Row, Transaction } from "@/lib/server/store/store";
import { digest, newSecret } from "./secrets";

export const LINK_MS = DAY_MS;

export interface IssuedLink {
  /** Holds the secret. It is shown once, after the console's URL. */
  path: string;
  expiresAt: Date;
}

export async function storeLink(
  { db }: Transaction,
  page: "setup" | "invite" | "reset",
  fields: Pick<Row.AccountLink, "accountName" | "createdBy">,
): Promise<IssuedLink> {
  const [secret, expiresAt] = [newSecret(), new Date(Date.now() + LINK_MS)];
  await db.accountLink.deleteMany({ where: { expiresAt: { lte: new Date() } } });
  await db.accountLink.create({ data: { ...fields, hash: digest(secret), expiresAt } });
  return { path: `/${page}?token=${secret}`, expiresAt };
}

/** A link that sets the account's password. It takes the place of any earlier one. */
export async function issueLink(tx: Transaction, actor: Actor, account: Row.Account): Promise<IssuedLink> {
  const { name, passwordHash } = account;
  await tx.db.accountLink.deleteMany({ where: { accountName: name } });
  const link = await storeLink(tx, passwordHash ? "reset" : "invite", { accountName: name, createdBy: actor.name });
  await recordEvents(tx, actor, [
    { ...EVENTS.linkCreated, name, expires: link.expiresAt, ttl: formatDuration(LINK_MS) },
  ]);
  return link;
}

export function findLink({ db }: Reader, secret: string): Promise<Row.AccountLink | null> {
  return db.accountLink.findFirst({ where: { hash: digest(secret), expiresAt: { gt: new Date() } } });
}
