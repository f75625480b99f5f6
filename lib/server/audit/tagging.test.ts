/** Tags for common prefixes change how fast a search is, and never what it finds. */
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { filterSchema } from "@/lib/audit/filter";
import { runCommand } from "@/lib/cli/testing/run-command";
import { removeOldestEvents } from "@/lib/server/retention/events";
import { firstPositionAt } from "@/lib/server/store/audit-position";
import { chooseTaggedPrefixes, compactIndex, taggedPrefixes } from "@/lib/server/store/audit-prefixes";
import { expandPrefixes } from "@/lib/server/store/audit-search";
import { testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { choosePrefixes } from "./common-prefixes";
import { eventHistogram } from "./histogram";
import { SMALL_LOG } from "./limits";
import { prepareEvent } from "./prepare";
import { allPages } from "./search";
import { tagNextEvents } from "./tag-events";
import { startTagging } from "./tagging";
import { queryOf } from "./terms";
import { importLog } from "./testing/logs";

const at = (seconds) => new Date(Date.UTC(2026, 0, 1, 0, 0, seconds)).toISOString();
const range = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);
const hostOf = (ei) => [`web${ei}`, `eu-Web${ei}`, `cobweb${ei}`, `Wé${ei}`, "db"][ei % 5];
const eventOf = (ei) => ({ event: "a", ei, time: at(ei), host: hostOf(ei), login: `n${ei}`, success: ei % 3 > 0 });
const add = (context, numbers) => importLog(context, numbers.map(eventOf));

const choose = (store, prefixes) => store.write((tx) => chooseTaggedPrefixes(tx, prefixes));
const chosen = async (store) => (await taggedPrefixes(store)).map(({ prefix }) => prefix).sort();
const usesTag = async (store, q) => (await expandPrefixes(store, queryOf({ q }))).anyOf[0]?.[0] === `==${q}`;

async function tagAll(store) {
  while (await tagNextEvents(store, { limit: 150 }));
}

const MATCHES = {
  web: (ei) => ei % 5 < 2,
  wé: (ei) => ei % 5 === 3,
  w: (ei) => [0, 1, 3].includes(ei % 5),
  web1: (ei) => ei % 5 < 2 && String(ei).startsWith("1"),
  // With a word that has no tag, events are also matched without the index.
  "web n": (ei) => ei % 5 < 2,
  "web db": () => false,
};

async function expectRight(context, numbers) {
  const sum = (counts) => counts.reduce((a, b) => a + b, 0);
  for (const [q, matches] of Object.entries(MATCHES)) {
    const [filter, found] = [filterSchema.parse({ q }), []];
    for await (const page of allPages(context, filter, "oldest"))
      found.push(...page.map((body) => JSON.parse(body).ei));
    const expected = numbers.filter(matches).sort((a, b) => a - b);
    expect(found, q).toEqual(expected);
    const { counts, failures } = await eventHistogram(context, filter);
    expect([sum(counts), sum(failures)], q).toEqual([expected.length, expected.filter((ei) => ei % 3 === 0).length]);
  }
}

test("answers are the same before, during and after tagging, whatever arrives or expires meanwhile", async () => {
  const context = await testContext();
  const { store } = context;
  await add(context, range(100, 700));
  await expectRight(context, range(100, 700));

  await choose(store, ["web", "wé"]);
  expect(await tagNextEvents(store, { limit: 200 })).toBe(true);
  await add(context, [...range(50, 100), ...range(700, 750)]);
  await choose(store, ["web", "wé", "w"]);
  expect(await tagNextEvents(store, { limit: 100 })).toBe(true);
  expect(await usesTag(store, "web")).toBe(false);
  await expectRight(context, range(50, 750));

  await tagAll(store);
  for (const q of ["web", "wé", "w"]) expect(await usesTag(store, q), q).toBe(true);
  await expectRight(context, range(50, 750));

  expect(await compactIndex(store, { isFirstStep: true })).toBe(true);
  await add(context, [...range(0, 50), ...range(750, 800)]);
  while (await compactIndex(store, { isFirstStep: false }));
  await expectRight(context, range(0, 800));
  await removeOldestEvents(store, { beforeMs: Date.parse(at(120)) });
  expect(await usesTag(store, "web")).toBe(true);
  await expectRight(context, range(120, 800));
});

test("a prefix that lost its tag is not trusted again until the events since have it", async () => {
  const context = await testContext();
  await add(context, range(0, 400));
  await choose(context.store, ["web"]);
  await tagAll(context.store);
  await choose(context.store, ["w"]);
  await add(context, range(400, 500));
  await choose(context.store, ["w", "web"]);
  await expectRight(context, range(0, 500));
  await tagAll(context.store);
  await expectRight(context, range(0, 500));
});

test("an event that an older release stores without its tags is found all the same", async () => {
  const context = await testContext();
  const { store } = context;
  await add(context, range(1, 400));
  await choose(store, ["web"]);
  await tagAll(store);
  const body = JSON.stringify(eventOf(0));
  const { timeMs, fingerprint, event, terms } = prepareEvent(eventOf(0), body);
  const position = firstPositionAt(timeMs);
  await store.write(async (tx) => {
    await tx.db.auditEvent.create({ data: { position, fingerprint, event, body } });
    await tx.execute(`INSERT INTO "AuditTerms" (rowid, terms) VALUES (${position}, ?)`, [terms]);
  });
  await expectRight(context, range(0, 400));
  await add(context, [400]);
  await expectRight(context, range(0, 401));
  await tagAll(store);
  expect(await usesTag(store, "web")).toBe(true);
  await expectRight(context, range(0, 401));
});

test("a restore gives its events the tags that are in use", async () => {
  const context = await testContext();
  await add(context, range(0, 400));
  await choose(context.store, ["web"]);
  await tagAll(context.store);
  const [file, place] = [`${temporaryFolder()}/backup.tar`, ["--data-dir", context.store.dataDir]];
  expect((await runCommand(["backup", file, ...place])).exitCode).toBe(0);
  expect((await runCommand(["restore", file, "--force", ...place])).exitCode).toBe(0);
  expect(await usesTag(context.store, "web")).toBe(true);
  await expectRight(context, range(0, 400));
});

describe("the prefixes that get a tag", () => {
  test("start many words and have many matches", async () => {
    const context = await testContext();
    await add(context, range(0, 1000));
    await choosePrefixes(context.store, { fewest: 300 });
    // Not `db` or `2026`, which start one word, nor `cobweb` or `wé`, with 200 matches each.
    expect(await chosen(context.store)).toEqual(["n", "w", "we", "web"]);
  });

  test("do not end inside a character", async () => {
    const context = await testContext();
    await importLog(
      context,
      range(0, 100).map((ei) => ({ event: "x", ei, name: `𐐨${ei}` })),
    );
    await choosePrefixes(context.store, { fewest: 50 });
    expect(await chosen(context.store)).toEqual(["𐐨"]);
  });

  test("change only for one that is well past the threshold", async () => {
    const context = await testContext();
    await add(context, range(0, 1000));
    await choosePrefixes(context.store, { fewest: 501 });
    expect(await chosen(context.store)).toEqual([]);
    await choosePrefixes(context.store, { fewest: 500 });
    expect(await chosen(context.store)).toEqual(["n", "w"]);
    await choosePrefixes(context.store, { fewest: 300 });
    expect(await chosen(context.store)).toEqual(["n", "w"]);
  });
});

test("a server tags a log that has grown large", { timeout: 120_000 }, async () => {
  const context = await testContext();
  onTestFinished(startTagging(context.store, { lookEveryMs: 20 }));
  await importLog(
    context,
    range(0, SMALL_LOG).map((ei) => ({ event: "x", ei, hosts: [`web${ei % 99}`, `web${100 + (ei % 98)}`] })),
  );
  await vi.waitFor(async () => expect(await usesTag(context.store, "web")).toBe(true), { timeout: 100_000 });
  const { counts } = await eventHistogram(context, filterSchema.parse({ q: "web" }));
  expect(counts.reduce((a, b) => a + b)).toBe(SMALL_LOG);
});
