import { randomBytes } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { writeStream } from "@/lib/recording/stream/writer";
import { fileOf, terminalSession } from "@/lib/recording/testing/recordings";
import { contextWithRules, testContext } from "@/lib/server/testing/contexts";
import { removeRecording } from "./remove";
import { readSessionBytes, readSessionEvents } from "./session-reads";
import { FileStorage } from "./storage/file-storage";
import { storeRecording } from "./store-recording";

const SID = "7e570000-0000-4000-8000-000000000001";
const PIECE = 250_001;

/** Six megabytes that do not compress to less than half, so that they are decoded in many batches. */
async function storeLong(context) {
  const outputs = Array.from({ length: 600 }, () => randomBytes(5000).toString("hex"));
  const events = terminalSession(outputs, { sid: SID });
  await storeRecording(context.store, fileOf(await collect(writeStream([events]))));
  return { output: outputs.join(""), indexes: events.map(({ ei }) => ei) };
}

/** Counts the bytes that are read from storage. `failNext` breaks the next read of a file that is already open. */
function watchStorage() {
  const seen = { bytes: 0, open: 0, failNext: false };
  const { read } = FileStorage.prototype;
  const spy = vi.spyOn(FileStorage.prototype, "read").mockImplementation(async function* (...args) {
    seen.open++;
    try {
      for await (const chunk of read.apply(this, args)) {
        seen.bytes += chunk.length;
        yield chunk;
        if (!seen.failNext) continue;
        seen.failNext = false;
        throw new Error("socket hang up");
      }
    } finally {
      seen.open--;
    }
  });
  onTestFinished(() => spy.mockRestore());
  return seen;
}

const bytesAt = async (context, offset, length = PIECE) =>
  (await readSessionBytes(context, SID, { offset, length })).toString();

async function allBytes(context) {
  let output = "";
  for (let piece; (piece = await bytesAt(context, output.length));) output += piece;
  return output;
}

test("reading a recording's output in 25 pieces decodes it about once", async () => {
  const context = await testContext();
  const { output } = await storeLong(context);
  const storage = watchStorage();
  expect((await allBytes(context)) === output).toBe(true);
  expect(storage.bytes).toBeGreaterThan(output.length / 2);
  expect(storage.bytes).toBeLessThan(output.length * 1.5);
});

test("so does paging through its events, and then nothing stays open", async () => {
  const context = await testContext();
  const { output, indexes } = await storeLong(context);
  const storage = watchStorage();
  const seen = [];
  for (let more = true; more;) {
    const page = await readSessionEvents(context, SID, { after: seen.at(-1) ?? -1, limit: 23, withOutput: true });
    seen.push(...page.events.map(({ ei }) => ei));
    more = page.more;
  }
  expect(seen).toEqual(indexes);
  expect(storage.bytes).toBeLessThan(output.length);
  expect(storage.open).toBe(0);
});

test("readers that go back, jump ahead or ask at the same time each get their own piece", async () => {
  const context = await testContext();
  const { output } = await storeLong(context);
  const isRight = async (offset) => (await bytesAt(context, offset)) === output.slice(offset, offset + PIECE);
  const offsets = [3_000_000, 17, 5_900_000, 3_000_000, 2_999_999, 6_000_000, 0];
  for (const offset of offsets) expect(await isRight(offset), `at ${offset}`).toBe(true);
  expect(await Promise.all(offsets.map(isRight))).toEqual(offsets.map(() => true));
});

test("a read whose storage hung up while it waited starts again", async () => {
  const context = await testContext();
  const { output } = await storeLong(context);
  const storage = watchStorage();
  await bytesAt(context, 0);
  storage.failNext = true;
  expect(await bytesAt(context, 5_000_000, 40)).toBe(output.slice(5_000_000, 5_000_040));
  expect(storage.failNext).toBe(false);
});

test("a waiting read serves neither someone who may not watch, nor another recording of the same id", async () => {
  const context = await testContext();
  await storeLong(context);
  await bytesAt(context, 0);
  await expect(bytesAt(contextWithRules(context, []), PIECE)).rejects.toMatchObject({ code: "forbidden" });
  await context.store.write(({ db }) => db.recording.updateMany({ data: { state: "ready" } }));
  await removeRecording(context, SID);
  const { output } = await storeLong(context);
  expect(await bytesAt(context, PIECE, 40)).toBe(output.slice(PIECE, PIECE + 40));
});

test("only so many reads wait, and they end with the store", async () => {
  const context = await testContext();
  await storeLong(context);
  const storage = watchStorage();
  await Promise.all(Array.from({ length: 20 }, () => bytesAt(context, 0, 1)));
  await expect.poll(() => storage.open).toBe(16);
  await context.store.close();
  await expect.poll(() => storage.open).toBe(0);
});
