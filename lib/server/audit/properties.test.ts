import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isServiceError } from "@/lib/server/errors";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { cutting, savedForm, spoiling, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { readRecords } from "./log-records";
import { searchEvents } from "./search";
import { matchesTerms, queryOf } from "./terms";
import { found, importLog, jsonLines } from "./testing/logs";

const events = fc.array(fc.record({ event: textFrom('"\\{}[],\n é😀a') }), { minLength: 1 });

async function recordsOf(chunks: Uint8Array[]) {
  const records = [];
  for await (const some of readRecords(ReadableStream.from(chunks))) records.push(...some);
  return records;
}

test("a log gives its events and their lines, however it is saved", () => {
  const property = fc.asyncProperty(events, savedForm, fc.boolean(), cutting, async (events, save, zipped, cut) => {
    const bytes = save(jsonLines(events));
    const records = await recordsOf(cut(zipped ? gzipSync(bytes) : bytes));
    expect(records).toEqual(events.map((event, index) => ({ line: index + 1, text: JSON.stringify(event) })));
  });
  return fc.assert(property, seeded(200));
});

test("a spoilt log gives the same records wherever the chunks end", () => {
  const layout = fc.constantFrom(jsonLines, (list) => JSON.stringify(list, null, 1));
  const property = fc.asyncProperty(events, layout, spoiling, cutting, async (events, layout, spoil, cut) => {
    // The layout is told from the first 4 KiB, which therefore arrive as one chunk.
    const start = Buffer.from(layout([{ event: "x".repeat(4096) }]));
    const rest = spoil(Buffer.from(layout(events)));
    expect(await recordsOf([start, ...cut(rest)])).toEqual(await recordsOf([Buffer.concat([start, rest])]));
  });
  return fc.assert(property, seeded(300));
});

test("the zeros of a log that was emptied under its writer cost no event", async () => {
  const records = await recordsOf([Buffer.alloc(2 ** 21), Buffer.from('{"event":"a"}\n')]);
  expect(records).toEqual([{ line: 1, text: '{"event":"a"}' }]);
});

test("an old line gives the event that its parts make", async () => {
  const context = await testContext();
  const lines = fc.sample(fc.tuple(fc.nat(2e9), textFrom('a,"{ ')), seeded(200));
  const expected = lines.map(([second, user], ei) => ({ event: "exec", time: new Date(second * 1000), user, ei }));
  const goTime = (time: Date) => time.toISOString().replace("T", " ").replace(".000Z", " +0000 UTC");
  const log = expected.map(({ event, time, ...rest }) => `${goTime(time)},${event},${JSON.stringify(rest)}\n`);
  await importLog(context, log.join(""));
  const read = (await found(context)).map((event) => ({ ...event, time: new Date(event.time) }));
  expect(read.sort((a, b) => a.ei - b.ei)).toEqual(expected);
});

const phrase = textFrom([..."aB1é東.-_@ \"'*:&|!\\(%\0", " OR ", " NOT "], 6);

test("an event is found by any of its values that holds a word", () => {
  fc.assert(
    fc.property(phrase, (command) => {
      const isFound = matchesTerms({ event: "x", command }, queryOf({ q: command }));
      expect(isFound).toBe(/[\p{L}\p{N}]|^\s*$/u.test(command));
    }),
    seeded(1000),
  );
});

describeOnEachEngine((engine) => {
  test("the index finds what a scan finds, and takes nothing for its own syntax", async () => {
    const context = await testContext(engine);
    const logged = fc.sample(phrase, { ...seeded(), numRuns: 100 }).map((command, ei) => ({ event: "x", ei, command }));
    await importLog(context, logged);
    const property = fc.asyncProperty(phrase, async (q) => {
      const expected = logged.filter((event) => matchesTerms(event, queryOf({ q })));
      expect((await found(context, { q })).sort((a, b) => a.ei - b.ei)).toEqual(expected);
    });
    await fc.assert(property, seeded());
  });

  test("any cursor gives a page or is refused as invalid", async () => {
    const context = await testContext(engine);
    await importLog(context, [{ event: "x" }]);
    const cursor = fc.tuple(fc.constantFrom("a", "t", ""), textFrom(["0", "9", "999999999", "-"], 4));
    const order = fc.constantFrom("newest", "oldest", "arrival");
    const property = fc.asyncProperty(cursor, order, (parts, order) =>
      searchEvents(context, {}, { order, cursor: parts.join(""), limit: 5 }).then(
        ({ rows }) => rows.length <= 1,
        (error) => isServiceError(error, "invalid") || Promise.reject(error),
      ),
    );
    await fc.assert(property, seeded(300));
  });
});
