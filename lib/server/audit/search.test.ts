import { expect, test } from "vitest";
import { filterSchema } from "@/lib/audit/filter";
import { describeOnEachEngine, temporaryLocation } from "@/lib/server/store/testing/stores";
import { contextWithRules, testContext } from "@/lib/server/testing/contexts";
import { recordEvents } from "./append";
import { browseEvents } from "./browse";
import { eventHistogram } from "./histogram";
import { eventFacets, getEvent, searchEvents } from "./search";
import { CLUSTER_LINES, CLUSTER_LOG, found, importLog } from "./testing/logs";

const clusterEvents = CLUSTER_LINES.map((line) => JSON.parse(line));
const newestFirst = clusterEvents.toSorted((a, b) => Date.parse(a.time) - Date.parse(b.time)).reverse();
const mentions = (text) => (event) => JSON.stringify(Object.values(event)).toLowerCase().includes(text);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const at = (seconds) => new Date(Date.UTC(2026, 0, 1, 0, 0, seconds)).toISOString();

async function walk(context, params, order, limit) {
  const events = [];
  for (let page = { cursor: undefined, hasMore: true }; page.hasMore;) {
    page = await searchEvents(context, filterSchema.parse(params), { order, limit, cursor: page.cursor });
    expect(page.rows.length).toBeLessThanOrEqual(limit);
    events.push(...page.rows.map(({ body }) => JSON.parse(body)));
  }
  return events;
}

const [from, to] = [newestFirst[180].time, newestFirst[40].time];
const SEARCHES = [
  [{}, () => true],
  [{ type: "user.login,exec" }, ({ event }) => event === "user.login" || event === "exec"],
  [{ user: ["alice", "bob"], type: "exec" }, ({ user, event }) => ["alice", "bob"].includes(user) && event === "exec"],
  [{ outcome: "failure" }, ({ code }) => !code.endsWith("I")],
  [{ from, to }, ({ time }) => Date.parse(time) >= Date.parse(from) && Date.parse(time) <= Date.parse(to)],
  [{ q: "SUSPICIOUS activ" }, mentions("suspicious activity")],
  [{ q: "mall" }, mentions("mall")],
  [{ q: "web-1.example" }, mentions("web-1.example")],
  [{ q: "example.com", user: "erin" }, ({ user }) => user === "erin"],
  [{ q: "/srv/shop/RELEASE" }, mentions("/srv/shop/release")],
  [{ q: "127.0.0.1:4025" }, mentions("127.0.0.1:4025")],
  [{ q: "cbd7d611" }, mentions("cbd7d611")],
  [{ q: "instance-type" }, mentions("instance-type")],
];

describeOnEachEngine((engine) => {
  test("every search agrees with a plain scan, in each order, across pages and in its histogram", async () => {
    const context = await testContext(engine);
    await importLog(context, CLUSTER_LOG);
    for (const [params, matches] of SEARCHES) {
      const expected = newestFirst.filter(matches);
      expect(expected.length).toBeGreaterThan(0);
      expect(await walk(context, params, "newest", 17), JSON.stringify(params)).toEqual(expected);
      expect(await walk(context, params, "oldest", 50)).toEqual(expected.toReversed());
      expect(await walk(context, params, "arrival", 17)).toEqual(clusterEvents.filter(matches));
      const { counts, failures } = await eventHistogram(context, filterSchema.parse(params));
      expect([sum(counts), sum(failures)]).toEqual([
        expected.length,
        expected.filter(({ code }) => !code.endsWith("I")).length,
      ]);
    }
  });

  test("search text is never read as a query language", async () => {
    const context = await testContext(engine);
    await importLog(context, [
      { event: "a", user: "Zoë", note: "東京タワー or NEAR me" },
      { event: "b", user: "zoe" },
    ]);
    const names = async (params) => (await found(context, params)).map(({ event }) => event);
    for (const q of ["ZOË", "zoe\u0308", "京", '"near" OR (me*', "me:* & !or", "'or'\0"])
      expect(await names({ q }), q).toEqual(["a"]);
    for (const q of ["%", '"', "*", "zoe or b", "'; DROP TABLE x; --"]) expect(await names({ q }), q).toEqual([]);
    expect(await names({ user: "ZOE" })).toEqual([]);
  });

  test("a prefix of many words pages correctly where it is dense and where it is sparse", async () => {
    const context = await testContext(engine);
    const events = Array.from({ length: 3000 }, (_, n) => ({
      event: "a",
      time: at(n),
      host: n < 200 || n > 2900 ? `web${n}` : "db",
    }));
    await importLog(context, events);
    const expected = events.filter(({ host }) => host !== "db").reverse();
    for (const limit of [33, 99, 1000]) expect(await walk(context, { q: "web" }, "newest", limit)).toEqual(expected);
  });

  test("events of one instant keep their order of arrival, over several writes", async () => {
    const context = await testContext(engine);
    const events = Array.from({ length: 30 }, (_, n) => ({ event: "a", time: at(0), n }));
    for (const start of [0, 10, 20]) await importLog(context, events.slice(start, start + 10));
    expect(await walk(context, {}, "oldest", 7)).toEqual(events);
  });

  test("a page of large events ends early and skips none", async () => {
    const context = await testContext(engine);
    await importLog(
      context,
      Array.from({ length: 12 }, (_, n) => ({ event: "a", time: at(n), n, filler: "x".repeat(1e6) })),
    );
    expect((await searchEvents(context, {}, { order: "newest", limit: 100 })).rows).toHaveLength(9);
    for (const order of ["oldest", "arrival"]) {
      expect((await walk(context, { q: "x" }, order, 100)).map(({ n }) => n)).toEqual([...Array(12).keys()]);
    }
  });

  test("so does one that is gathered in several rounds, each of them within the size", async () => {
    const context = await testContext(engine);
    const events = Array.from({ length: 220 }, (_, n) => ({
      event: "a",
      time: at(n),
      host: `web${n}`,
      filler: "x".repeat(80_000),
    }));
    await importLog(context, events);
    const page = await searchEvents(context, { q: "web" }, { order: "newest", limit: 1000 });
    expect([page.rows.length, page.hasMore]).toEqual([105, true]);
    const hosts = (list) => list.map(({ host }) => host);
    expect(hosts(await walk(context, { q: "web" }, "oldest", 1000))).toEqual(hosts(events));
  });

  test("a follower sees every event once, while writers interleave, roll back and send old times", async () => {
    const location = await temporaryLocation(engine);
    const [follower, ...writers] = [
      await testContext(location),
      await testContext(location),
      await testContext(location),
    ];
    const write = async ({ store, actor }, writer) => {
      for (let n = 0; n < 25; n++) {
        const attempt = store.write(async (tx) => {
          await recordEvents(tx, actor, [{ event: "a", code: "X", id: `${writer}-${n}`, time: at(-n) }]);
          await tx.db.auditEvent.count();
          if (n % 5 === 0) throw new Error("rolled back");
        });
        await attempt.catch((error) => expect(error.message).toBe("rolled back"));
      }
    };
    let isWriting = true;
    const writing = Promise.all(writers.map(write)).finally(() => (isWriting = false));

    const seen = [];
    for (let cursor, isLast = false; !isLast; await new Promise(setImmediate)) {
      isLast = !isWriting;
      const page = await searchEvents(follower, {}, { order: "arrival", cursor, limit: 100 });
      seen.push(...page.rows.map(({ body }) => JSON.parse(body).id));
      cursor = page.cursor;
    }
    await writing;
    expect([seen.length, new Set(seen).size]).toEqual([40, 40]);
  });

  test("the histogram puts each event in its bucket, and Go's zero time in the first", async () => {
    const context = await testContext(engine);
    const events = [0, 0, 2, 3].map((second, n) => ({ event: "a", time: at(second), n, success: n !== 2 }));
    await importLog(context, [...events, { event: "a", time: "0001-01-01T00:00:00Z" }]);
    const expected = {
      start: Date.parse(at(0)),
      width: 1000,
      counts: [3, 0, 1, 1],
      failures: [0, 0, 1, 0],
      capped: false,
    };
    expect(await eventHistogram(context, {})).toEqual(expected);
    expect(await eventHistogram(context, { type: ["a"] })).toEqual(expected);
    expect((await eventHistogram(context, { from: 2, to: 1 })).counts).toEqual([]);
  });

  test("the histogram of a prefix of many words counts the failures among its matches, and no others", async () => {
    const context = await testContext(engine);
    const event = (n) => ({
      event: "a",
      time: at(n % 2),
      host: `${n < 100 ? "web" : "db"}${n}`,
      success: n % 10 !== 1,
    });
    await importLog(
      context,
      Array.from({ length: 150 }, (_, n) => event(n)),
    );
    expect(await eventHistogram(context, { q: "web" })).toMatchObject({ counts: [50, 50], failures: [0, 10] });
  });
});

test("browsing steps older and newer over the same pages, and forgives a bad cursor", async () => {
  const context = await testContext();
  await importLog(context, CLUSTER_LOG);
  const first = await browseEvents(context, {}, {});
  const second = await browseEvents(context, {}, { before: first.older });
  const third = await browseEvents(context, {}, { before: second.older });
  expect(third.rows.map(({ body }) => JSON.parse(body))).toEqual(newestFirst.slice(100, 150));
  expect(await browseEvents(context, {}, { after: third.newer })).toEqual(second);
  expect(await browseEvents(context, {}, { after: second.newer })).toEqual(first);
  expect(await browseEvents(context, {}, { before: "t0", after: "junk" })).toEqual(first);
});

test("a cursor of the other order is refused", async () => {
  const search = searchEvents(await testContext(), {}, { order: "arrival", cursor: "t1", limit: 1 });
  await expect(search).rejects.toMatchObject({ code: "invalid" });
});

test("every way of reading takes the list verb", async () => {
  const context = contextWithRules(await testContext(), [{ resources: ["event"], verbs: ["create"] }]);
  const reads = [
    () => found(context),
    () => getEvent(context, 1),
    () => eventFacets(context),
    () => eventHistogram(context, {}),
  ];
  for (const read of reads) await expect(read()).rejects.toMatchObject({ code: "forbidden" });
});
