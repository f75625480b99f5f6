import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, testContext } from "@/lib/server/testing/contexts";
import { eventFacets } from "./search";
import { CLUSTER_LINES, CLUSTER_LOG, found, foundLines, importLog } from "./testing/logs";

const time = "2026-01-01T00:00:00Z";

describeOnEachEngine((engine) => {
  test("a real cluster's 245 events import, import again without duplicates, and come out as they went in", async () => {
    const context = await testContext(engine);
    expect(await importLog(context, CLUSTER_LOG)).toMatchObject({ added: 245, duplicates: 0, rejected: 0 });
    expect(await importLog(context, CLUSTER_LOG)).toMatchObject({ added: 0, duplicates: 245, rejected: 0 });
    expect(await foundLines(context, {}, "arrival")).toEqual(CLUSTER_LINES);
    const { types } = await eventFacets(context);
    expect(types.reduce((sum, { count }) => sum + count, 0)).toBe(245);
  });

  test("sameness goes by content, not by spelling or uid", async () => {
    const context = await testContext(engine);
    const log = [
      `{"event":"a","uid":"1","time":"${time}","labels":{"x":"1","y":"2"}}`,
      `{"labels": {"y": "2", "x": "\\u0031"}, "time": "${time}", "uid": "1", "event": "a"}`,
      `{"event":"a","uid":"1","time":"${time}","labels":{"x":1,"y":"2"}}`,
      '{"event":"b","id":9007199254740992}',
      '{"event":"b","id":9007199254740993}',
      '{"event":"b","id":9007199254740993}',
      '{"event":"c","text":"\\ud800"}',
      '{"event":"c","text":"\\ud801"}',
    ];
    expect(await importLog(context, log.join("\n"))).toMatchObject({ added: 6, duplicates: 2 });
    expect(await foundLines(context, {}, "arrival")).toEqual([0, 2, 3, 4, 6, 7].map((index) => log[index]));
  });

  test("unknown kinds, odd text and odd times are kept whole", async () => {
    const context = await testContext(engine);
    const events = [
      {
        event: "novel\0kind",
        user: "o'brien\0\"\\",
        time: "0001-01-01T00:00:00Z",
        nested: { list: [1.5, null, "東京😀"] },
      },
      {
        event: "far",
        time: "9999-12-31T23:59:59Z",
        text: Array.from({ length: 60_000 }, (_, n) => `語${n}.x`).join(" "),
      },
      JSON.parse('{"event":"proto","__proto__":{"user":"x"}}'),
    ];
    await importLog(context, events);
    expect(await found(context, {}, "arrival")).toEqual(events);
    expect((await found(context)).map(({ event }) => event)).toEqual(["far", "proto", "novel\0kind"]);
  });

  test("two imports at once store each event once", async () => {
    const context = await testContext(engine);
    const reports = await Promise.all([importLog(context, CLUSTER_LOG), importLog(context, CLUSTER_LOG)]);
    expect(reports[0].added + reports[1].added).toBe(245);
  });
});

test("old lines take their time and name from the prefix", async () => {
  const context = await testContext();
  await importLog(context, '2016-05-02 09:15:00 +0000 UTC,exec,{"user":"alice","command":"a,b"}\n');
  expect(await found(context)).toEqual([
    { event: "exec", time: "2016-05-02T09:15:00Z", user: "alice", command: "a,b" },
  ]);
});

test("bad lines are reported by number and set aside, and the good ones are kept", async () => {
  const context = await testContext();
  const deep = `{"event":"a","x":${"[".repeat(50_000)}${"]".repeat(50_000)}}`;
  const bad = [
    "[WARN] disk full",
    '{"event":"a","us',
    '{"user":"a"}',
    '{"event":"a","time":"2026-02-30T00:00:00Z"}',
    deep,
  ];
  const report = await importLog(context, [bad[0], CLUSTER_LINES[0], "", ...bad.slice(1), CLUSTER_LINES[1]].join("\n"));

  expect(report).toMatchObject({ added: 2, rejected: 5 });
  expect(report.problems).toEqual([
    { line: 1, problem: "not a JSON object" },
    { line: 4, problem: "not valid JSON; it seems to be cut off" },
    { line: 5, problem: 'no "event" field names what happened' },
    { line: 6, problem: expect.stringContaining('"time" is not a time') },
    { line: 7, problem: "nested more than 64 levels deep" },
  ]);
  expect(readFileSync(join(context.store.dataDir, report.set_aside), "utf8")).toBe(`${bad.join("\n")}\n`);
});

test("importing takes the create verb, even for an empty log", async () => {
  const reader = contextWithRules(await testContext(), [{ resources: ["event"], verbs: ["list", "read"] }]);
  await expect(importLog(reader, "")).rejects.toMatchObject({ code: "forbidden" });
});
