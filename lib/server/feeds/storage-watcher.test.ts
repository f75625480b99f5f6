import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { fixture, RECORDINGS_DIR } from "@/lib/recording/testing/recordings";
import { indexNow } from "@/lib/server/recordings/index-job";
import { removeRecording } from "@/lib/server/recordings/remove";
import { openStorage } from "@/lib/server/recordings/storage/open";
import { startS3 } from "@/lib/server/recordings/storage/testing/s3-server";
import type { Engine } from "@/lib/server/store/store";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { StorageWatcher } from "./storage-watcher";
import { importedRecordings, recordingRows } from "./testing/stores";

const plain = fixture("plain");
const aMinuteOn = () => Date.now() + 60_000;

async function watching(engine: Engine = "sqlite") {
  const [context, folder] = [await testContext(engine), temporaryFolder()];
  const { store } = context;
  const uri = pathToFileURL(folder).href;
  const look = (now = aMinuteOn) => new StorageWatcher(store, uri, now).look();
  return { context, store, folder, uri, look, file: join(folder, `${plain.sid}.tar`) };
}

describeOnEachEngine((engine) => {
  test("watching real recordings gives what importing them gives, and copies only the unfinished upload", async () => {
    const { store, folder, look } = await watching(engine);
    cpSync(RECORDINGS_DIR, folder, { recursive: true });
    const before = readdirSync(folder, { recursive: true });
    await look();
    const imported = await importedRecordings(RECORDINGS_DIR);
    expect(imported.length).toBeGreaterThan(15);
    expect(await recordingRows(store)).toEqual(imported);
    expect(readdirSync(join(store.dataDir, "recordings"))).toEqual(["210202d9-744c-423d-8242-05f2f75d81a7.tar"]);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });
});

test("a file is left alone while it is fresh, and one that was taken half-written is completed", async () => {
  const { store, file, look } = await watching();
  writeFileSync(file, plain.bytes.subarray(0, plain.bytes.length - 200));
  await look(() => 0);
  expect(await recordingRows(store)).toEqual([]);
  await look();
  expect((await recordingRows(store))[0].eventCount).toBeLessThan(plain.events);
  writeFileSync(file, plain.bytes);
  await look();
  expect(await recordingRows(store)).toMatchObject([{ eventCount: plain.events, damage: "[]" }]);
});

test("a recording that was removed from the console stays in the storage, and does not come back", async () => {
  const { context, store, folder, file, look } = await watching();
  writeFileSync(file, plain.bytes);
  await look();
  await indexNow(store, plain.sid);
  await removeRecording(context, plain.sid);
  await look();
  expect(await recordingRows(store)).toEqual([]);
  expect(readdirSync(folder)).toEqual([`${plain.sid}.tar`]);
});

test("a file that is no recording is named, and does not stop the others", async () => {
  const { store, folder, file, look } = await watching();
  writeFileSync(file, plain.bytes);
  writeFileSync(join(folder, "notes.tar"), "nothing of the kind");
  expect(await look()).toMatch(/: 2\. Not taken: 1, such as notes\.tar: \w/);
  expect(await recordingRows(store)).toMatchObject([{ sid: plain.sid }]);
});

test("a folder that is missing is a failure, not an empty one", async () => {
  const { folder, look } = await watching();
  rmSync(folder, { recursive: true });
  await expect(look()).rejects.toThrow("no such file");
});

test("a recording in a bucket is indexed where it lies", async () => {
  const { store } = await testContext();
  const uri = (await startS3()).uri("sessions/teleport");
  await (await openStorage(uri)).put(`${plain.sid}.tar`, [plain.bytes]);
  await new StorageWatcher(store, uri, aMinuteOn).look();
  await indexNow(store, plain.sid);
  expect(await store.db.recording.findMany()).toMatchObject([
    { state: "ready", storageUri: uri, eventCount: plain.events },
  ]);
});

test("a recording that one replica took, and someone removed, is not brought back by another", async () => {
  const { context, store, uri, file, look } = await watching();
  const other = new StorageWatcher(store, uri, aMinuteOn);
  await other.look();
  writeFileSync(file, plain.bytes);
  await look();
  await indexNow(store, plain.sid);
  await removeRecording(context, plain.sid);
  await other.look();
  expect(await recordingRows(store)).toEqual([]);
});
