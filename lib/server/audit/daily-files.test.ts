import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { testContext } from "@/lib/server/testing/contexts";
import { startDailyFiles, writeNextPage } from "./daily-files";
import { CLUSTER_LOG, importLog, jsonLines } from "./testing/logs";

const [evening, morning] = [new Date("2026-03-01T23:59:59Z"), new Date("2026-03-02T00:00:00Z")];

async function setUp() {
  const context = await testContext();
  const dir = join(context.store.dataDir, "log");
  mkdirSync(dir);
  const log = async (event, now) => {
    await importLog(context, [{ event }]);
    await writeNextPage(context.store, dir, now);
  };
  return { context, dir, log, read: (name) => readFileSync(join(dir, name), "utf8") };
}

test("a new file starts at midnight UTC, and events.log follows", async () => {
  const { log, read } = await setUp();
  await log("a", evening);
  await log("b", evening);
  await log("c", morning);
  expect(read("2026-03-01.00:00:00.log")).toBe(jsonLines([{ event: "a" }, { event: "b" }]));
  expect([read("2026-03-02.00:00:00.log"), read("events.log")]).toEqual(Array(2).fill('{"event":"c"}\n'));
});

test("a write that a crash cut short is made again, once", async () => {
  const { dir, log, read } = await setUp();
  await log("a", evening);
  appendFileSync(join(dir, "events.log"), '{"eve');
  await log("b", evening);
  expect(read("events.log")).toBe(jsonLines([{ event: "a" }, { event: "b" }]));
});

test("what arrives before shutdown is written", async () => {
  const { context, dir, read } = await setUp();
  const files = await startDailyFiles(context.store, dir);
  await importLog(context, CLUSTER_LOG);
  await files.close();
  expect(read("events.log")).toBe(CLUSTER_LOG);
});

test("a directory that holds someone else's logs is left alone", async () => {
  const { context, dir } = await setUp();
  writeFileSync(join(dir, "events.log"), "theirs\n");
  await expect(startDailyFiles(context.store, dir)).rejects.toThrow(/a directory of its own/);
});
