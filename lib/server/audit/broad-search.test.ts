/** Searches for the start of many words, which are sifted and remembered. */
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { parseEvent } from "@/lib/audit/event";
import { filterSchema } from "@/lib/audit/filter";
import { removeOldestEvents } from "@/lib/server/retention/events";
import { paysToSift, siftEvents } from "@/lib/server/store/audit-sieve";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { eventHistogram } from "./histogram";
import { remembered } from "./remembered";
import { searchEvents } from "./search";
import { matchesTerms, queryOf, termsOf } from "./terms";
import { importLog } from "./testing/logs";

const at = (seconds) => new Date(Date.UTC(2026, 0, 1, 0, 0, seconds)).toISOString();
const range = (count, make) => Array.from({ length: count }, (_, n) => make(n));

async function pageOf(context, q, order = "newest", limit = 50, cursor = undefined) {
  const page = await searchEvents(context, filterSchema.parse({ q }), { order, limit, cursor });
  return { ...page, numbers: page.rows.map(({ body }) => JSON.parse(body).ei) };
}

test("the sieve lets every match through, however the event spells it", async () => {
  const context = await testContext();
  const text = textFrom([...'aB1éｕ.-_@ "\\\n\0', "user", "K"], 6);
  const values = fc.sample(fc.oneof(text, fc.array(text), fc.dictionary(text, text), fc.double()), {
    ...seeded(),
    numRuns: 200,
  });
  const spellings = [
    String.raw`"\u0075ser"`,
    String.raw`{"\u0055SER":1}`,
    "1e3",
    "1.50",
    "1E-7",
    "12e30",
    "1e999",
    '"a\\/user"',
  ];
  const lines = [...values.map((value) => JSON.stringify(value)), ...spellings].map(
    (value, ei) => `{"event":"x","ei":${ei},"user":"y","value":${value}}`,
  );
  await importLog(context, lines.join("\n"));
  const terms = new Set(lines.flatMap((line) => termsOf(parseEvent(line)).split(" ")));
  const prefixes = new Set([...terms].filter((term) => term[0] !== "=").flatMap((term) => [term, term.slice(0, 2)]));
  expect(prefixes.size).toBeGreaterThan(100);
  for (const prefix of prefixes) {
    const query = { anyOf: [], prefixes: [prefix] };
    const { rows } = await siftEvents(context.store, query, { descending: true, limit: 1000 });
    const through = new Set(rows.map(({ body }) => parseEvent(body).ei));
    const matches = lines.map(parseEvent).filter((event) => matchesTerms(event, query));
    expect(
      matches.filter(({ ei }) => !through.has(ei)),
      prefix,
    ).toEqual([]);
  }
});

test("the sieve holds back an event that has the word only as the name of a field", async () => {
  const context = await testContext();
  await importLog(context, [
    { event: "a", user: "bob" },
    { event: "b", user: "user7" },
  ]);
  const { rows } = await siftEvents(context.store, queryOf({ q: "user7" }), { descending: true, limit: 9 });
  const broad = await siftEvents(context.store, queryOf({ q: "user" }), { descending: true, limit: 9 });
  expect([...rows, ...broad.rows].map(({ body }) => parseEvent(body).event)).toEqual(["b", "b"]);
});

test("matches that begin past a gap are paged in either order, and none is skipped", async () => {
  const context = await testContext();
  const hosts = range(400, (n) => `web${n}`);
  const matches = (ei) => (ei >= 1000 && ei < 1300) || ei === 500 || ei === 1800;
  await importLog(
    context,
    range(2300, (ei) => ({ event: "a", ei, time: at(ei), hosts: matches(ei) ? hosts : "cobweb" })),
  );
  expect(await paysToSift(context.store, queryOf({ q: "web" }))).toBe(true);
  expect(await paysToSift(context.store, queryOf({ q: "web1" }))).toBe(false);
  const expected = range(2300, (ei) => ei).filter(matches);
  for (const [order, limit] of [
    ["oldest", 50],
    ["newest", 50],
    ["newest", 280],
    ["newest", 1000],
  ]) {
    const numbers = [];
    for (let page = { hasMore: true, cursor: undefined }; page.hasMore; numbers.push(...page.numbers))
      page = await pageOf(context, "web", order, limit, page.cursor);
    expect(numbers).toEqual(order === "oldest" ? expected : expected.toReversed());
  }
});

test("the sieve stops at the end of its stretch, and the index takes over from where the page began", async () => {
  const context = await testContext();
  const hosts = range(400, (n) => `web${n}`);
  const event = (ei) => ({ event: "a", ei, time: at(ei), hosts: ei < 300 ? hosts : "db" });
  await importLog(context, range(25_290, event));
  const { rows } = await siftEvents(context.store, queryOf({ q: "web" }), { descending: true, limit: 100 });
  expect(rows.map(({ body }) => parseEvent(body).ei)).toEqual(range(10, (n) => 299 - n));
  expect((await pageOf(context, "web", "newest", 200)).numbers).toEqual(range(200, (n) => 299 - n));
});

describeOnEachEngine((engine) => {
  const web = (ei) => ({ event: "a", ei, time: at(ei), host: `web${ei}` });

  test("a search that is repeated shows what has arrived or been removed since", async () => {
    const context = await testContext(engine);
    const shown = async () => {
      const { counts } = await eventHistogram(context, filterSchema.parse({ q: "web", from: at(0), to: at(999) }));
      const { numbers } = await pageOf(context, "web", "oldest");
      return { total: counts.reduce((sum, count) => sum + count), first: numbers[0] };
    };
    await importLog(
      context,
      range(200, (n) => web(n + 10)),
    );
    expect([await shown(), await shown()]).toEqual(Array(2).fill({ total: 200, first: 10 }));
    await importLog(context, [web(5)]);
    expect(await shown()).toEqual({ total: 201, first: 5 });
    await importLog(context, [...range(1500, (ei) => ({ event: "b", ei, time: at(500) })), web(4)]);
    expect(await shown()).toEqual({ total: 202, first: 4 });
    await removeOldestEvents(context.store, { beforeMs: Date.parse(at(20)) });
    expect(await shown()).toEqual({ total: 190, first: 20 });
  });

  test("an answer outlasts other events, but not a log that was put back", async () => {
    const context = await testContext(engine);
    const find = vi.fn(async () => ({}));
    const ask = (details = {}) => remembered(context.store, queryOf({ q: "web" }), details, find);
    await importLog(context, [web(1)]);
    await ask();
    await importLog(context, [{ event: "other" }]);
    await ask();
    expect(find).toHaveBeenCalledTimes(1);
    await ask({ limit: 5 });
    expect(find).toHaveBeenCalledTimes(2);

    await context.store.write(({ db }) => db.auditEvent.updateMany({ data: { body: '{"event":"restored"}' } }));
    await ask();
    expect(find).toHaveBeenCalledTimes(3);
  });
});
