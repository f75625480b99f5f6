/** Work that takes settings of the host's, and that one replica can do for all: the cluster link, and each feed. */
import { presentReplicas } from "@/lib/server/store/presence";
import type { Reader } from "@/lib/server/store/store";

export const DUTY = "duty";

/** Those that no running replica has taken on. */
export async function unattended(reader: Reader, duties: readonly string[]): Promise<string[]> {
  const replicas = await presentReplicas(reader);
  return duties.filter((duty) => !replicas.some((replica) => replica.states(DUTY, duty)));
}
