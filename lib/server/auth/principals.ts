import { LRUCache } from "lru-cache";
import { quote } from "@/lib/resources/diagnostic";
import { parseJson } from "@/lib/resources/json";
import { hasExpired } from "@/lib/resources/metadata";
import { parseRole, type Role } from "@/lib/resources/role";
import { parseUser } from "@/lib/resources/user";
import type { Traits } from "@/lib/server/context";
import { ServiceError, type ErrorCode } from "@/lib/server/errors";
import { frozen } from "@/lib/server/memoized";
import { loadOne, loadRows } from "@/lib/server/resources/stored";
import { storable } from "@/lib/server/store/bulk";
import type { Reader, Row } from "@/lib/server/store/store";

/** What an account or a `user` resource has been given. */
export interface Grants {
  roles: readonly string[];
  traits: Traits;
}

export function grantsOf({ roles, traits }: Row.Account): Grants {
  return { roles: roles as string[], traits: traits as Traits };
}

export function holdsOnlyText(traits: Traits): boolean {
  return Object.entries(traits)
    .flat(2)
    .every((text) => text === storable(text));
}

export function liveAccounts({ db }: Reader): Promise<Row.Account[]> {
  return db.account.findMany({ where: { OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] } });
}

/** The account, unless it has expired. */
export async function findAccount({ db }: Reader, name: string): Promise<Row.Account | undefined> {
  const account = await db.account.findUnique({ where: { name: storable(name) } });
  return account && !(account.expiresAt && account.expiresAt <= new Date()) ? account : undefined;
}

export async function grantsOfUserResource(reader: Reader, name: string): Promise<Grants | undefined> {
  const stored = await loadOne(reader, "user", name);
  return stored && parseUser(stored.value).spec;
}

/** For letting someone in. Teleport removes a user at either of its two times of expiry. */
export async function grantsOfLiveUserResource(reader: Reader, name: string): Promise<Grants | undefined> {
  const stored = await loadOne(reader, "user", name);
  const user = stored && parseUser(stored.value);
  return user && !hasExpired(user) && !hasExpired({ metadata: { name, expires: user.spec.expires } })
    ? user.spec
    : undefined;
}

/** By their stored text, which each request still reads. */
const parsedRoles = new LRUCache<string, Role>({
  maxSize: 4 * 2 ** 20,
  sizeCalculation: (_role, body) => body.length,
  memoMethod: (body) => frozen(parseRole(parseJson(body))),
});

/** Fails if one is missing, since that one might be the one that denies. */
export async function loadRoles(reader: Reader, names: readonly string[], ifMissing: ErrorCode): Promise<Role[]> {
  const bodies = new Map((await loadRows(reader, "role", names)).map(({ name, body }) => [name, body]));
  return names.map((name) => {
    const body = bodies.get(name);
    if (body === undefined) throw new ServiceError(ifMissing, `role ${quote(name)} is not found`);
    return parsedRoles.memo(body);
  });
}
