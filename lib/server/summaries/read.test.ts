import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listRecordings } from "@/lib/server/recordings/list";
import { removeRecording } from "@/lib/server/recordings/remove";
import { encryptToKeyFile } from "@/lib/server/recordings/testing/config";
import { deleteResource } from "@/lib/server/resources/save";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, loggedEvents } from "@/lib/server/testing/contexts";
import { previewPolicy } from "./preview";
import { getSummary, glancesAt } from "./read";
import { estimateBackfill, requestSummary, startBackfill } from "./request";
import { testConnection } from "./test-connection";
import { ANSWER, answering, failing, resourceText, setupText } from "./testing/stand-in";
import { addSession, runSummaries, settled, withModel } from "./testing/summaries";

const list = async (context, filter = {}) => (await listRecordings(context, filter, { offset: 0, limit: 10 })).items;
const sids = async (context, filter) => (await list(context, filter)).map(({ sid }) => sid).sort();

describeOnEachEngine((engine) => {
  test("summaries are shown, filtered and searched for exactly those who may read the session", async () => {
    const calm = answering({ title: "Read the 100% log", risk_level: "low", needs_review: false });
    const { context } = await withModel([calm, answering()], {}, engine);
    runSummaries(context);
    for (const [sid, user] of [
      ["calm", "tester"],
      ["own", "tester"],
      ["other", "bob"],
    ])
      await settled(context, await addSession(context, sid, undefined, { user }));
    expect(await sids(context, { risk: ["medium"] })).toEqual(["other", "own"]);
    expect(await sids(context, { summary: "THE 100%" })).toEqual(["calm"]);

    const reader = contextWithRules(context, [
      { resources: ["session"], verbs: ["list"] },
      { resources: ["session"], verbs: ["read"], where: "contains(session.participants, user.metadata.name)" },
    ]);
    expect((await getSummary(reader, "own")).report.title).toBe(ANSWER.title);
    await expect(getSummary(reader, "other")).rejects.toMatchObject({ code: "not_found" });
    expect([...(await glancesAt(reader, await list(reader))).keys()].sort()).toEqual(["calm", "own"]);
    for (const filter of [{ risk: ["medium"] }, { review: "true" }, { summary: "deployment" }])
      expect(await sids(reader, filter)).toEqual(["own"]);
    await expect(requestSummary(reader, "own")).rejects.toMatchObject({ code: "forbidden" });
  });

  test("a backfill is estimated without a call, and takes only what lacks a summary", async () => {
    const { context, calls, url } = await withModel([], {}, engine);
    runSummaries(context);
    await settled(context, await addSession(context, "done"));
    await deleteResource(context, "inference_policy", "all");
    await addSession(context, "missed", ["x".repeat(2998)]);
    expect(await estimateBackfill(context, {})).toEqual({ models: [], unmatched: 1, more: false });

    await importText(context, setupText(url));
    expect((await estimateBackfill(context, {})).models).toEqual([{ model: "small", recordings: 1, tokens: 2200 }]);
    expect((await startBackfill(context, { from: Date.UTC(2026, 5) })).models).toEqual([]);
    expect(calls).toHaveLength(1);
    await startBackfill(context, {});
    expect((await settled(context, "missed")).state).toBe("success");
    expect(calls).toHaveLength(2);
  });
});

test("a summary is encrypted with its recording, and goes with it", async () => {
  const { context } = await withModel();
  await encryptToKeyFile(context);
  runSummaries(context);
  const sid = await addSession(context, "one");
  expect((await settled(context, sid)).report.title).toBe(ANSWER.title);
  expect((await glancesAt(context, await list(context))).get(sid).headline.title).toBe(ANSWER.title);

  const { dataDir } = context.store;
  const files = () => readdirSync(dataDir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expect(files().map(({ name }) => name)).toContain("one.report");
  expect(files().filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes(ANSWER.title))).toEqual(
    [],
  );
  await removeRecording(context, sid);
  expect(files().map(({ name }) => name)).not.toContain("one.report");
});

test("asking again replaces a summary, and a failure keeps the earlier one", async () => {
  const { context } = await withModel([answering(), failing(403, null, "No"), answering({ title: "Second look" })]);
  runSummaries(context);
  const sid = await addSession(context, "one");
  await settled(context, sid);
  await requestSummary(context, sid);
  expect(await settled(context, sid)).toMatchObject({ state: "error", report: { title: ANSWER.title } });

  await deleteResource(context, "inference_policy", "all");
  await expect(requestSummary(context, sid)).rejects.toThrow("no policy matches");
  await requestSummary(context, sid, "small");
  expect(await settled(context, sid)).toMatchObject({
    state: "success",
    policy: undefined,
    report: { title: "Second look" },
  });
  expect((await loggedEvents(context)).filter(({ event }) => event === "session.summary.request")).toHaveLength(2);
});

test("a draft policy's preview tells its matches from those that an earlier policy takes", async () => {
  const { context } = await withModel();
  await importText(
    context,
    resourceText("policy", "all", { kinds: ["ssh"], model: "small", filter: 'session.user == "bob"' }),
  );
  for (const user of ["ann", "bob", "cy"]) await addSession(context, user, undefined, { user });
  const draft = { kinds: ["ssh"], filter: 'session.user != "cy"' };
  expect(await previewPolicy(context, { ...draft, name: "later" })).toMatchObject({
    tried: 3,
    matched: 1,
    rows: [
      { sid: "bob", takenBy: "all" },
      { sid: "ann", takenBy: undefined },
    ],
  });
  for (const name of ["Earlier", "all"])
    expect(await previewPolicy(context, { ...draft, name })).toMatchObject({ matched: 2, takenEarlier: 0 });
  const editor = contextWithRules(context, [{ resources: ["inference_policy"], verbs: ["*"] }]);
  expect((await previewPolicy(editor, { ...draft, name: "later" })).rows).toEqual([]);
});

test("a connection test says whether the model works, and why not", async () => {
  const { context, url } = await withModel();
  await importText(context, setupText(`${url}/`));
  expect(await testConnection(context, "small")).toMatchObject({ ok: true });
  await importText(context, setupText(url.replace("/v1", "")));
  expect(await testConnection(context, "small")).toEqual({
    ok: false,
    message: expect.stringContaining("lacks its /v1"),
  });
});
