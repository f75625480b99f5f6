import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, testContext } from "@/lib/server/testing/contexts";
import { importEventsAhead } from "./import-ahead";
import { ParseThread } from "./parse-thread";
import { foundLines, importLog, inChunks } from "./testing/logs";

const folder = mkdtempSync(join(tmpdir(), "gatehouse-parse-"));
const outfile = join(folder, "parse-thread.mjs");
const entryPoints = [fileURLToPath(new URL("parse-worker.ts", import.meta.url))];
beforeAll(() => void buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node" }));
afterAll(() => rmSync(folder, { recursive: true }));

function threadOf(script = pathToFileURL(outfile)) {
  const thread = new ParseThread(script);
  onTestFinished(() => thread.close());
  return thread;
}

const lines = (count: number) => Array.from({ length: count }, (_, ei) => `{"event":"exec","ei":${ei}}`);
const chunksOf = (log: string[]) => inChunks(`${log.join("\n")}\n`);

describeOnEachEngine((engine) => {
  test.each([0, 10, 1000, 3001])("a log of %i lines gives what an import in one thread gives", async (count) => {
    const odd = ["junk", '{"event":"exec","ei":0}', '{"event":"b","id":9007199254740993,"text":"\\ud800 😀"}'];
    const log = lines(count).map((line, index) => (index % 333 === 1 ? odd[((index - 1) / 333) % 3] : line));
    const [ahead, plain] = [await testContext(engine), await testContext(engine)];
    const report = await importEventsAhead(ahead, chunksOf(log), threadOf());
    const expected = await importLog(plain, log.join("\n"));

    expect({ ...report, set_aside: undefined }).toEqual({ ...expected, set_aside: undefined });
    expect(report.added + report.duplicates + report.rejected).toBe(count);
    // The events have no time of their own, so the newest is the last to arrive.
    expect(await foundLines(ahead)).toEqual(await foundLines(plain));
    const setAside = report.set_aside ? readFileSync(join(ahead.store.dataDir, report.set_aside), "utf8") : "";
    expect(setAside).toBe("junk\n".repeat(expected.rejected));
  });
});

test("when the input fails, the batches that were read whole are stored", async () => {
  const context = await testContext();
  async function* failing() {
    yield* chunksOf(lines(2500));
    throw new Error("the disk is gone");
  }
  await expect(importEventsAhead(context, failing(), threadOf())).rejects.toThrow("the disk is gone");
  expect(await foundLines(context, {}, "arrival")).toEqual(lines(2000));
});

test("a thread that dies fails the import, and says why", async () => {
  const context = await testContext();
  const script = join(folder, "dies.mjs");
  writeFileSync(script, 'throw new Error("out of luck");');
  await expect(importEventsAhead(context, chunksOf(lines(2500)), threadOf(pathToFileURL(script)))).rejects.toThrow(
    "the thread that parses events failed: out of luck",
  );
});

test("without a build, the records are parsed in place", async () => {
  const thread = threadOf(new URL("absent.js", import.meta.url));
  expect(await importEventsAhead(await testContext(), chunksOf(lines(2500)), thread)).toMatchObject({ added: 2500 });
});

test("it takes the create verb", async () => {
  const reader = contextWithRules(await testContext(), [{ resources: ["event"], verbs: ["list", "read"] }]);
  await expect(importEventsAhead(reader, chunksOf([]), threadOf())).rejects.toMatchObject({ code: "forbidden" });
});
