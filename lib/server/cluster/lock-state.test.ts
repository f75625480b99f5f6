import { expect, test } from "vitest";
import { enqueueJob } from "@/lib/server/jobs/job";
import { enforcementOf } from "@/lib/server/locks/enforcement";
import { importText } from "@/lib/server/testing/contexts";
import { PULL } from "./confirmation";
import { linkedConsole, lockOf } from "./testing/linked";
import { realCall } from "./testing/stand-in";

async function pushed(target: object) {
  const linked = await linkedConsole(undefined, []);
  await linked.pull();
  await importText(linked.context, JSON.stringify(lockOf("incident", target)));
  await linked.push();
  const shown = async () => enforcementOf({ spec: { target } }, await linked.stateOf("incident"));
  return { ...linked, shown };
}

test("while the cluster is out of reach, a lock says when it was last seen in force", async () => {
  const { store, cluster, pull, stateOf, shown } = await pushed({ user: "mallory" });
  await pull();
  const { lastSuccessAt } = await store.db.clusterPart.findUniqueOrThrow({ where: { name: "Locks" } });
  cluster.configure({ faults: { "": realCall("remote: nothing listens on the port") } });
  await pull();
  await pull();
  expect(await stateOf("incident")).toMatchObject({ state: "in force", unconfirmedSince: lastSuccessAt });
  const { summary, sites } = await shown();
  expect(summary).toBe("Unconfirmed on teleport.example.com");
  expect(sites.at(-1).detail).toContain(`${lastSuccessAt.toISOString().slice(11, 16)} UTC`);

  cluster.configure({});
  await pull();
  expect((await shown()).summary).toBe("In force on teleport.example.com");
});

test("a lock is unconfirmed too when no server has come to pull", async () => {
  const { store, shown } = await pushed({ user: "mallory" });
  await store.write((tx) => enqueueJob(tx, { ...PULL, runAt: new Date(Date.now() - 120_000) }));
  expect((await shown()).summary).toBe("Unconfirmed on teleport.example.com");
});

test("a server that an old cluster locks as a node shows as partly locked", async () => {
  const { cluster, pull, shown } = await pushed({ server_id: "82f3d203" });
  await pull();
  expect((await shown()).summary).toBe("Partly in force on teleport.example.com");
  cluster.configure({ faults: { "get locks": { stdout: "", stderr: "ERROR: broken", exit: 1 } } });
  await pull();
  expect((await shown()).sites.at(-1).detail).toContain("It was partly in force at");
});
