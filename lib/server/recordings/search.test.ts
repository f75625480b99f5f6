import { expect, test } from "vitest";
import { fixture, terminalSession } from "@/lib/recording/testing/recordings";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, loggedEvents, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { exportRecording } from "./export";
import { importRecording } from "./import";
import { listRecordings, recordingFacets } from "./list";
import { chunksOfAppSession, getManifest, getRecording, getSegment, getThumbnail } from "./play";
import { removeRecording } from "./remove";
import { hasUnsearchable, searchHits, searchRecordings } from "./search";
import { addRecording } from "./testing/recordings";

const ALL = { offset: 0, limit: 100 };
const sid = (name) => fixture(name).sid;

async function hitsOf(context, q, filter = {}, limit?) {
  const hits = [];
  for await (const batch of searchHits(context, { q, ...filter }, limit)) hits.push(...batch);
  return hits;
}

const textsOf = async (context, q) => (await hitsOf(context, q)).map(({ text }) => text);
const listed = async (context, filter = {}) =>
  (await listRecordings(context, filter, ALL)).items.map((item) => item.sid);

async function consoleWith(engine, ...recordings) {
  const context = await testContext(engine);
  for (const recording of recordings) await addRecording(context, recording);
  return context;
}

describeOnEachEngine((engine) => {
  test("a search finds what was on screen, queries and requests, with their moments", async () => {
    const context = await consoleWith(engine, "plain", "db", "app-chunk", "enhanced", "multipart");
    const hits = await hitsOf(context, "deploy-marker-7731");
    expect(hits.map(({ sid, text }) => [sid, text])).toEqual([
      [sid("plain"), "alice@web-1:/srv/shop$ echo deploy-marker-7731"],
      [sid("plain"), "deploy-marker-7731"],
    ]);
    const printTimes = fixture("plain")
      .json()
      .map(({ ms }) => ms);
    expect(printTimes).toEqual(expect.arrayContaining(hits.map(({ ms }) => ms)));
    expect(await hitsOf(context, "ecoh")).toEqual([]);
    expect(await hitsOf(context, "total from ORDERS where")).toMatchObject([{ sid: sid("db"), ms: 9621 }]);
    expect(await textsOf(context, "10571")).toContain(
      "UPDATE orders SET status = $1 WHERE id = $2 -- $1 = refunded, $2 = 10571",
    );
    expect(await textsOf(context, "uid/old")).toEqual(["DELETE /api/dashboards/uid/old"]);
    expect(await textsOf(context, ".curlrc")).toEqual(["/home/ubuntu/.curlrc"]);
    expect(await hitsOf(context, "line=")).toHaveLength(20_000);
    expect(await hitsOf(context, "line=", {}, 7)).toHaveLength(7);
    expect(await hitsOf(context, "exit", { sid: sid("plain") })).toHaveLength(1);
    expect((await searchRecordings(context, { q: "line=1999" }, ALL)).items).toMatchObject([
      { moreHits: true, hits: { length: 3 } },
    ]);
  }, 120_000);

  test("the text searched for is only ever text, of any length and in any case", async () => {
    const lines = [
      "100% sure",
      "a_b",
      "axb",
      'say "hi" OR NOT',
      "C:\\temp",
      "ÄRGER Привет",
      "日本語のログ",
      "(a+)+$",
      "x  y",
    ];
    const context = await consoleWith(engine, terminalSession([lines.join("\r\n")]));
    const cases = {
      "%": 0,
      a_b: 1,
      '"hi" OR': 3,
      "\\t": 4,
      ärger: 5,
      ПРИВЕТ: 5,
      本語: 6,
      本語の: 6,
      "(a+)": 7,
      "x y": 8,
    };
    for (const [query, line] of Object.entries(cases))
      expect(await textsOf(context, query), query).toEqual([lines[line]]);
    for (const query of ["sure a_b", "'; --", "\0", "a\ud800bc"])
      expect(await textsOf(context, query), query).toEqual([]);
  });

  test("the list is newest first, and filters by time, user, kind and labels", async () => {
    const context = await consoleWith(engine, "db", "joined", "kube", "plain");
    expect(await listed(context)).toEqual(["joined", "plain", "kube", "db"].map(sid));
    expect(await listed(context, { user: ["bob", "carol"] })).toEqual(["joined", "db"].map(sid));
    expect(await listed(context, { kind: ["k8s"] })).toEqual([sid("kube")]);
    expect(await listed(context, { label: ["team=web", "env=staging"] })).toEqual([sid("joined")]);
    expect(await listed(context, { label: ["env=stag"] })).toEqual([]);
    expect(
      await listed(context, { from: Date.parse("2026-12-19T14:00:00Z"), to: Date.parse("2026-12-19T14:17:58.077Z") }),
    ).toEqual(["kube", "db"].map(sid));
    expect(await listRecordings(context, {}, { offset: 1, limit: 2 })).toMatchObject({
      items: [{ sid: sid("plain") }, { sid: sid("kube") }],
      more: true,
    });
    expect(await hitsOf(context, "exit", { user: ["bob"] })).toMatchObject([{ sid: sid("joined") }]);
  });

  test("a page of results is the same whether the newest few recordings fill it or not", async () => {
    const context = await testContext(engine);
    const sidOf = (number) => `5ea2c400-0000-4000-8000-00000000000${number}`;
    for (let number = 0; number < 9; number++) {
      const output = `common\r\n${[0, 1, 8].includes(number) ? "rare\r\n" : ""}`;
      await addRecording(context, terminalSession([output], { sid: sidOf(number) }));
    }
    const pageOf = async (q, offset) => {
      const { items, more } = await searchRecordings(context, { q }, { offset, limit: 1 });
      return [items.map(({ recording }) => recording.sid), more];
    };
    expect(await pageOf("common", 0)).toEqual([[sidOf(8)], true]);
    expect(await pageOf("common", 8)).toEqual([[sidOf(0)], false]);
    expect(await pageOf("rare", 0)).toEqual([[sidOf(8)], true]);
    expect(await pageOf("rare", 1)).toEqual([[sidOf(1)], true]);
  });

  test("a where rule lists the sessions that it allows, and not those that only mention the name", async () => {
    const context = await testContext(engine);
    const sessions = [{ user: "tester" }, { login: "tester" }, { login: 'é"\\' }, { user: "tester2" }];
    const sids = sessions.map((_, number) => `5ea2c400-0000-4000-8000-00000000000${number}`);
    for (const [number, fields] of sessions.entries())
      await addRecording(context, terminalSession(["hi"], { sid: sids[number], ...fields }));
    const under = (where) => listed(contextWithRules(context, [{ resources: ["session"], verbs: ["list"], where }]));
    expect(await under("session.user == user.metadata.name")).toEqual([sids[0]]);
    expect(await under(String.raw`session.login == "é\"\\"`)).toEqual([sids[2]]);
    expect(await under('contains(user.spec.traits["none"], session.user)')).toEqual([]);
  });

  test("removing a recording takes its text with it, and it can be imported again", async () => {
    const context = await consoleWith(engine, "plain");
    await removeRecording(context, sid("plain"));
    expect([await listed(context), await hitsOf(context, "whoami")]).toEqual([[], []]);
    expect((await loggedEvents(context)).at(-1)).toMatchObject({
      event: "session.recording.delete",
      sid: sid("plain"),
    });
    await addRecording(context, "plain");
    expect(await hitsOf(context, "whoami")).toHaveLength(1);
  });
});

test("the access role reaches the sessions that its holder took part in, and no others by any way", async () => {
  const host = await consoleWith("sqlite", "plain", "joined", "resize", "no-terminal", "db");
  const alice = await signedInAs(host, "alice", ["access"]);
  expect((await listed(alice)).sort()).toEqual(["plain", "joined", "no-terminal"].map(sid).sort());
  expect((await hitsOf(alice, "exit")).map((hit) => hit.sid)).toEqual(["joined", "plain"].map(sid));
  expect((await recordingFacets(alice)).user).toEqual([{ value: "alice" }, { value: "bob" }]);
  const other = sid("resize");
  for (const attempt of [
    getRecording,
    getManifest,
    getThumbnail,
    (...args) => getSegment(...args, 0),
    (...args) => exportRecording(...args, "original"),
    (context, sid) => hitsOf(context, "stty", { sid }),
  ]) {
    await expect(attempt(alice, other)).rejects.toMatchObject({ code: "not_found" });
  }
  await expect(importRecording(alice, fixture("kube").source)).rejects.toMatchObject({ code: "forbidden" });
  await expect(removeRecording(alice, sid("plain"))).rejects.toMatchObject({ code: "forbidden" });
  expect(await listed(await signedInAs(host, "carol", ["access"]))).toEqual([sid("db")]);
});

test("listing is not reading, and a deny rule's where holds in a search", async () => {
  const host = await consoleWith("sqlite", "plain", "joined");
  const lister = contextWithRules(host, [{ resources: ["session"], verbs: ["list"] }]);
  expect(await listed(lister)).toHaveLength(2);
  await expect(hitsOf(lister, "exit")).rejects.toMatchObject({ code: "forbidden" });
  const where = 'session.server_labels["env"] == "production"';
  const reader = contextWithRules(
    host,
    [{ resources: ["session"], verbs: ["*"] }],
    [{ resources: ["session"], verbs: ["read"], where }],
  );
  expect(await hitsOf(reader, "exit")).toMatchObject([{ sid: sid("joined") }]);
});

test("watching is logged once for a viewing, and each export is", async () => {
  const context = await consoleWith("sqlite", "plain");
  await getThumbnail(context, sid("plain"));
  await getSegment(context, sid("plain"), 0);
  await getManifest(context, sid("plain"));
  for (const format of ["text", "text"]) await exportRecording(context, sid("plain"), format);
  const watched = (await loggedEvents(context)).filter(({ code }) => code === "T2012I");
  expect(watched).toMatchObject(
    ["web", "text", "text"].map((format) => ({ event: "session.recording.access", sid: sid("plain"), format })),
  );
});

test("a search knows when some text is out of its reach", async () => {
  const context = await consoleWith("sqlite", "plain");
  expect(await hasUnsearchable(context)).toBe(false);
  await importRecording(context, fixture("kube").source);
  expect(await hasUnsearchable(context)).toBe(true);
});

test("an app session's chunks are found from any one of them", async () => {
  const chunk = (id, session, minute) => [
    {
      ei: 0,
      event: "app.session.chunk",
      time: `2026-01-01T00:0${minute}:00Z`,
      user: "bob",
      sid: session,
      session_chunk_id: id,
    },
  ];
  const context = await consoleWith(
    "sqlite",
    chunk("second", "one", 5),
    chunk("first", "one", 0),
    chunk("other", "two", 1),
  );
  const chunks = await chunksOfAppSession(context, await getRecording(context, "second"));
  expect(chunks.map((each) => each.sid)).toEqual(["first", "second"]);
});
