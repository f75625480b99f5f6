import { randomBytes } from "node:crypto";
import { describe, expect, test, vi } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import { fixture, readAll } from "@/lib/recording/testing/recordings";
import { readPiece } from "@/lib/server/recordings/playback-blob";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import type { BlobStorage } from "./blob-storage";
import { openStorage } from "./open";
import { startGcs } from "./testing/gcs-stand-in";
import { startS3 } from "./testing/s3-server";

async function startFiles() {
  const folder = temporaryFolder();
  return { uri: (path: string) => `file://${folder}/${path}` };
}

async function sizesIn(storage: BlobStorage) {
  const sizes: Record<string, number> = {};
  for await (const { key, size } of storage.list()) sizes[key] = size;
  return sizes;
}

describe.each([
  ["file://", startFiles],
  ["s3://", startS3],
  ["gs://", startGcs],
])("%s", (_, start) => {
  test("it keeps a blob of several upload parts, and reads any range of it", async () => {
    const storage = await openStorage((await start()).uri("sessions/records"));
    const bytes = randomBytes(11 * 2 ** 20);
    await storage.put("big.tar", [bytes.subarray(0, 7), bytes.subarray(7)]);
    expect((await collect(storage.read("big.tar"))).equals(bytes)).toBe(true);
    const { length } = bytes;
    for (const [start, end] of [
      [1, 2],
      [0, 10],
      [5, 5],
      [2 ** 23 - 3, 2 ** 23 + 3],
      [length - 2, length + 50],
      [length + 1, length + 9],
    ]) {
      const read = await collect(storage.read("big.tar", { start, end }));
      expect(read.equals(bytes.subarray(start, end)), `${start}-${end}`).toBe(true);
    }
  });

  test("it replaces, lists and deletes within its prefix alone", async () => {
    const { uri } = await start();
    const [storage, neighbour] = [await openStorage(uri("sessions/a/")), await openStorage(uri("sessions/ab"))];
    await neighbour.put("other.tar", [Buffer.from("x")]);
    for (const key of ["one.tar", "two.tar", "multi/up load/1.part", "gone"])
      await storage.put(key, [Buffer.from("abc")]);
    await storage.put("two.tar", [Buffer.from("longer")]);
    await storage.delete("gone");
    await storage.delete("gone");
    expect(await sizesIn(storage)).toEqual({ "one.tar": 3, "two.tar": 6, "multi/up load/1.part": 3 });
    await expect(collect(storage.read("gone"))).rejects.toMatchObject({ code: "not_found" });
  });

  test("content that breaks off leaves what was there", async () => {
    const storage = await openStorage((await start()).uri("sessions"));
    await storage.put("kept", [Buffer.from("before")]);
    async function* breaking() {
      yield Buffer.from("half");
      throw new Error("broke off");
    }
    await expect(storage.put("kept", breaking())).rejects.toThrow("broke off");
    expect(String(await collect(storage.read("kept")))).toBe("before");
  });

  test("a console stores a recording there and plays it from there", async ({ onTestFinished }) => {
    const uri = (await start()).uri("sessions/records");
    vi.stubEnv("GATEHOUSE_SESSIONS_URI", uri);
    onTestFinished(() => void vi.unstubAllEnvs());
    const context = await testContext();
    const { sid } = await addRecording(context, "plain");
    const stored = await collect((await openStorage(uri)).read(`${sid}.tar`));
    expect((await readAll(stored)).output.length).toBe(fixture("plain").ptyBytes);
    const row = await context.store.db.recording.findUniqueOrThrow({ where: { sid } });
    expect([...(await readPiece(context.store, row, "manifest")).subarray(0, 2)]).toEqual([0x1f, 0x8b]);
  });
});

test("a bucket that is missing or down is named, and counts as a failure that may pass", async () => {
  const { uri, stop } = await startS3();
  const put = async (bucket: string) => (await openStorage(uri(bucket))).put("key", [Buffer.from("x")]);
  await expect(put("absent")).rejects.toMatchObject({
    code: "unavailable",
    message: expect.stringContaining("absent"),
  });
  await stop();
  await expect(put("sessions")).rejects.toThrow(/the bucket sessions cannot be used: .*ECONNREFUSED/);
});

test.each([
  ["/var/lib/recordings", /must be a URI such as/],
  ["azblob://account", /must be a URI such as/],
  ["s3:///prefix", /bucket\/prefix/],
  ["s3://key:secret@bucket", /^write the storage as s3:\/\/bucket\/prefix, with no credentials$/],
  ["s3://bucket?endpiont=127.0.0.1", /no parameter "endpiont"/],
  ["gs://bucket?endpoint=ftp://127.0.0.1", /endpoint must be/],
  ["gs://bucket?credentialsPath=key.json", /no parameter "credentialsPath"/],
])("%s is refused before any client is made", async (uri, message) => {
  await expect(openStorage(uri)).rejects.toThrow(message);
});
