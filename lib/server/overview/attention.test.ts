import { expect, test } from "vitest";
import { reportFailure, reportSuccess } from "@/lib/server/cluster/health";
import { linkedConsole, roleOf } from "@/lib/server/cluster/testing/linked";
import { loadSampleData } from "@/lib/server/sample/load";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import type { Context } from "@/lib/server/context";
import { loadAttention } from "./attention";

const NOTHING = { locks: [], drift: [], failingParts: [], riskySessions: { items: [], more: false }, forwarders: [] };
const DAY_MS = 24 * 3_600_000;

function addForwarder({ store }: Context, id: string, fields: object, silentMs = 0) {
  const report = JSON.stringify({ running: true, problems: [], cursor: "a999999", ...fields });
  const data = { owner: "handler", id, report, reportedAt: new Date(Date.now() - silentMs) };
  return store.write(({ db }) => db.forwarder.create({ data }));
}

test("each thing is shown to those who may read it, and to nobody else", async () => {
  const context = await testContext();
  expect(await loadAttention(context)).toEqual(NOTHING);
  await loadSampleData(context);
  await reportFailure(context.store, "Recordings", "the bucket is gone");
  await reportSuccess(context.store, "Audit log");
  await addForwarder(context, "silent", {}, DAY_MS);
  const all = await loadAttention(context);
  expect(all.riskySessions.items.map(({ headline }) => headline?.risk).sort()).toEqual(["critical", "high"]);
  expect([all.locks.length, all.failingParts, all.workbench?.policies.length]).toEqual([3, ["Recordings"], 5]);

  const seenWith = (resources: string[], verbs = ["list", "read"]) =>
    loadAttention(contextWithRules(context, [{ resources, verbs }]));
  expect(await seenWith(["node"])).toEqual(NOTHING);
  expect(await seenWith(["session"], ["list"])).toEqual(NOTHING);
  expect(await seenWith(["session"])).toEqual({ ...NOTHING, riskySessions: all.riskySessions });
  expect(await seenWith(["lock"])).toEqual({ ...NOTHING, locks: all.locks });
  expect(await seenWith(["role"])).toEqual({ ...NOTHING, failingParts: ["Recordings"] });
  expect(await seenWith(["event"])).toMatchObject({ ...NOTHING, forwarders: [{ id: "silent" }] });
});

test("a forwarder lags when it is behind, failing or silent, until it has been gone for a week", async () => {
  const context = await testContext();
  const ago = (ms: number) => new Date(Date.now() - ms).toISOString();
  await addForwarder(context, "behind", { behind_since: ago(DAY_MS) });
  await addForwarder(context, "busy", { behind_since: ago(1000) });
  await addForwarder(context, "failing", { problems: ["refused"] });
  await addForwarder(context, "retired", {}, 8 * DAY_MS);
  await addForwarder(context, "silent", {}, DAY_MS);
  expect((await loadAttention(context)).forwarders.map(({ id }) => id)).toEqual(["behind", "failing", "silent"]);
});

test("a role that changed on both sides is drift", { timeout: 120_000 }, async () => {
  const { context, cluster, pull } = await linkedConsole(undefined, []);
  cluster.put(roleOf("dev", { logins: ["before"] }));
  await pull();
  await importText(context, JSON.stringify(roleOf("dev", { logins: ["here"] })));
  cluster.put(roleOf("dev", { logins: ["there"] }));
  await pull();
  expect((await loadAttention(context)).drift).toMatchObject([{ kind: "role", name: "dev" }]);
  expect(await loadAttention(contextWithRules(context, [{ resources: ["node"], verbs: ["*"] }]))).toEqual(NOTHING);
});
