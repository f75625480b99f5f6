import { claimJobs, LEASE_MS, runClaimed } from "@/lib/server/jobs/lease";
import { loadOne } from "@/lib/server/resources/stored";
import type { Engine } from "@/lib/server/store/store";
import { testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { setLink } from "@/lib/server/cluster/link";
import { lockPushJob } from "@/lib/server/cluster/lock-push";
import { lockStates } from "@/lib/server/cluster/lock-state";
import { pull } from "@/lib/server/cluster/pull";
import { standInCluster } from "./stand-in";

/** A console linked to a stand-in cluster. Nothing runs in the background. */
export async function linkedConsole(engine?: Engine, kinds?: string[]) {
  const context = await testContext(engine);
  const { store } = context;
  const cluster = standInCluster(temporaryFolder(), kinds);
  const tctl = { program: cluster.program, authServer: "127.0.0.1:3025", identityFile: "/keys/gatehouse.pem" };
  await setLink(store, tctl);
  return {
    context,
    store,
    cluster,
    tctl,
    pull: () => pull(store, tctl),
    stored: async (kind: string, name: string) => (await loadOne(store, kind, name))?.value,
    stateOf: async (name: string) => (await lockStates(store, [(await loadOne(store, "lock", name))!])).get(name),
    /** Tries each push that waits, once. */
    async push(timeoutMs?: number) {
      const type = lockPushJob({ ...tctl, timeoutMs });
      await store.write((tx) => tx.db.job.updateMany({ data: { runAt: new Date(0) } }));
      for (const row of await claimJobs(store, type, { leaseMs: LEASE_MS }))
        await runClaimed(store, type, row, { leaseMs: LEASE_MS });
    },
  };
}

export function lockOf(name: string, target: object, more: object = {}) {
  return { kind: "lock", version: "v2", metadata: { name }, spec: { target, ...more } };
}

export function roleOf(name: string, allow: object, deny: object = {}) {
  return { kind: "role", version: "v4", metadata: { name }, spec: { allow, deny } };
}
