import { ListMultipartUploadsCommand, S3Client } from "@aws-sdk/client-s3";
import pLimit from "p-limit";
import { describe, expect, test } from "vitest";
import { collect } from "@/lib/recording/byte-reader";
import type { BlobStorage } from "./blob-storage";
import { openS3 } from "./s3-storage";
import { startS3, signWithS3Key } from "./testing/s3-server";
import { hasSeaweedfs } from "./testing/seaweedfs";

const open = (uri: string) => openS3(new URL(uri));
const x = [Buffer.from("x")];

async function keysIn(storage: BlobStorage) {
  const keys: string[] = [];
  for await (const { key } of storage.list()) keys.push(key);
  return keys;
}

describe.skipIf(!hasSeaweedfs)("a server that checks signatures and rights", () => {
  test("a wrong secret is named as such, and never taken for a missing recording or an empty bucket", async () => {
    const uri = (await startS3()).uri("sessions");
    await (await open(uri)).put("kept", x);
    signWithS3Key("gatehouse", "mistyped");
    const storage = await open(uri);
    const refusal = { code: "unavailable", message: expect.stringMatching(/^the bucket sessions .*signature/) };
    await expect(collect(storage.read("kept"))).rejects.toMatchObject(refusal);
    await expect(keysIn(storage)).rejects.toMatchObject(refusal);
    await expect(storage.put("new", x)).rejects.toMatchObject(refusal);
    await expect(storage.delete("kept")).rejects.toMatchObject(refusal);
  });

  test("a key that may only read lists and plays, and is told that it cannot write", async () => {
    const uri = (await startS3()).uri("sessions/teleport");
    await (await open(uri)).put("kept", x);
    signWithS3Key("reader");
    const storage = await open(uri);
    await expect(storage.put("new", x)).rejects.toThrow("the bucket sessions cannot be used: Access Denied");
    await expect(storage.delete("kept")).rejects.toThrow("the bucket sessions cannot be used: Access Denied");
    expect(await keysIn(storage)).toEqual(["kept"]);
    expect(String(await collect(storage.read("kept")))).toBe("x");
  });

  test("a prefix and keys that need escaping are signed as they are sent", async () => {
    const storage = await open((await startS3()).uri(`sessions/${encodeURIComponent("Zürich a+b")}`));
    const keys = ["50%.tar", "a b+c.tar", "q?x=1&y#z.tar", "記録 (1)'*.tar"];
    for (const key of keys) await storage.put(key, [Buffer.from(key)]);
    expect(await keysIn(storage)).toEqual(keys);
    for (const key of keys) expect(String(await collect(storage.read(key)))).toBe(key);
  });

  test("a listing goes on past the thousand keys of one answer", async () => {
    const storage = await open((await startS3()).uri("sessions/many"));
    const keys = Array.from({ length: 1005 }, (_, index) => `${10_000 + index}.tar`);
    await pLimit(8).map(keys, (key) => storage.put(key, x));
    expect(await keysIn(storage)).toEqual(keys);
  });

  test("an upload that breaks off after some parts leaves none to be paid for", async () => {
    const { uri, endpoint } = await startS3();
    const client = new S3Client({ endpoint: `http://${endpoint}`, region: "us-east-1", forcePathStyle: true });
    const unfinished = async () =>
      (await client.send(new ListMultipartUploadsCommand({ Bucket: "sessions" }))).Uploads?.length ?? 0;
    async function* breaking() {
      yield Buffer.alloc(11 * 2 ** 20);
      await expect.poll(unfinished, { timeout: 30_000 }).toBe(1);
      throw new Error("broke off");
    }
    const storage = await open(uri("sessions"));
    await expect(storage.put("big.tar", breaking())).rejects.toThrow("broke off");
    expect(await unfinished()).toBe(0);
    expect(await keysIn(storage)).toEqual([]);
  });
});
