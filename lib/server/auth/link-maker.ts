import { isHostName } from "@/lib/server/context";
import { isServiceError } from "@/lib/server/errors";
import { knownRolesOf } from "@/lib/server/locks/check";
import { locksOn } from "@/lib/server/locks/in-force";
import type { Reader } from "@/lib/server/store/store";
import { requireMayManage } from "./accounts";
import { findAccount, grantsOf, loadRoles } from "./principals";

/**
 * Whoever made a link may still have it. So it works only while they could make it again, or it would be their way
 * round a lock, or into an account that has since outgrown them.
 */
export async function makerStandsBehind(reader: Reader, makerName: string, accountName: string): Promise<boolean> {
  if (isHostName(makerName)) return true;
  const locks = await locksOn(reader, { user: makerName, roles: await knownRolesOf(reader, makerName) });
  if (locks.length > 0) return false;

  const [maker, account] = [await findAccount(reader, makerName), await findAccount(reader, accountName)];
  // An invitation outlasts the temporary account that made it.
  if (!maker || !account) return true;
  const { roles, traits } = grantsOf(maker);
  const principal = { name: makerName, traits, roles: await loadRoles(reader, roles, "forbidden") };
  return (account.passwordHash ? ["update"] : ["create", "update"]).some((verb) => {
    try {
      requireMayManage({ ...principal, via: "session" }, verb, accountName, grantsOf(account));
      return true;
    } catch (error) {
      if (isServiceError(error, "forbidden")) return false;
      throw error;
    }
  });
}
