import { createPublicKey } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { fingerprintOf } from "@/lib/recording/stream/envelope";
import { pemOf, rsaKey } from "@/lib/recording/testing/keys";
import { fixture, readAll } from "@/lib/recording/testing/recordings";
import type { Context } from "@/lib/server/context";
import { getResource } from "@/lib/server/resources/queries";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { indexNow } from "./index-job";
import { readPiece } from "./playback-blob";
import { readSessionBytes } from "./session-reads";
import { getRecordingSettings, listRecordingKeys, rotateRecordingKey, saveRecordingSettings } from "./settings";
import { encryptToKeyFile, offerKeyFile } from "./testing/config";
import { addRecording } from "./testing/recordings";

const config = (spec: string) =>
  `kind: session_recording_config\nversion: v2\nmetadata: {name: session-recording-config}\nspec: ${spec}\n`;
const pem = (label: string) => ({ type: "pem", label });
const pathOf = ({ store }: Context, name: string) => join(store.dataDir, "recordings", name);
const keysOf = (context: Context, sid: string) =>
  [...readFileSync(pathOf(context, `${sid}.tar`), "latin1").matchAll(/-> teleport-recording-rsa4096 (\w+)/g)].map(
    ([, key]) => key,
  );
const outputOf = async (context: Context, sid: string) =>
  String(await readSessionBytes(context, sid, { offset: 0, length: 1e6 }));

describeOnEachEngine((engine) => {
  test("the text of an encrypted recording is indexed only while an admin opts in", async () => {
    const context = await testContext(engine);
    await encryptToKeyFile(context);
    const { sid } = await addRecording(context, "plain");
    const blocks = [await context.store.db.recordingText.count()];
    for (const searchesEncrypted of [true, false]) {
      await saveRecordingSettings(context, { searchesEncrypted });
      await indexNow(context.store, sid);
      blocks.push(await context.store.db.recordingText.count());
    }
    expect(blocks).toEqual([0, 1, 0]);
  });
});

test("automatic keys are made, published and rotated, and old recordings go on playing", async () => {
  const context = await testContext();
  const text = config("{encryption: {enabled: yes}}");
  await importText(context, text);
  expect(await importText(context, text)).toMatchObject([{ status: "unchanged" }]);
  const before = await addRecording(context, "plain");
  const fingerprint = await rotateRecordingKey(context);
  const after = await addRecording(context, "resize");

  const keys = await listRecordingKeys(context);
  expect(keys).toMatchObject([{ active: true, fingerprint }, { active: false }]);
  expect([keysOf(context, after.sid), keysOf(context, before.sid)]).toEqual(keys.map((key) => [key.fingerprint]));
  const { value } = await getResource(context, "session_recording_config", "session-recording-config");
  const published = (value.status as { encryption_keys: { public_key: string }[] }).encryption_keys;
  const parse = (base64: string) =>
    createPublicKey({ key: Buffer.from(base64, "base64"), type: "spki", format: "der" });
  expect(published.map(({ public_key }) => fingerprintOf(parse(public_key)))).toEqual([fingerprint]);
  expect(JSON.stringify(await context.store.db.recordingKey.findMany())).not.toContain("PRIVATE KEY");
  expect(await loggedEvents(context)).toContainEqual(expect.objectContaining({ code: "G7500I", fingerprint }));

  await saveRecordingSettings(context, { encrypts: false });
  expect(await outputOf(context, before.sid)).toContain("deploy-marker-7731");
  expect(keysOf(context, (await addRecording(context, "joined")).sid)).toEqual([]);
});

test("snapshots and the thumbnail are encrypted with the recording", async () => {
  const context = await testContext();
  await encryptToKeyFile(context);
  const { sid } = await addRecording(context, "plain");
  const row = await context.store.db.recording.findUniqueOrThrow({ where: { sid } });
  const blob = readFileSync(pathOf(context, `${sid}.playback`), "latin1");
  const starts = [0, ...JSON.parse(row.layout!).slice(0, -1)];
  expect(new Set(starts.map((start) => blob.slice(start, start + 21)))).toEqual(new Set(["age-encryption.org/v1"]));
  expect([...(await readPiece(context.store, row, "thumbnail")).subarray(0, 2)]).toEqual([0x1f, 0x8b]);
  expect((await readAll(readFileSync(pathOf(context, `${sid}.tar`)))).events).toEqual([]);
});

test("a rotated key only replays, and a key that is no longer listed does not even that", async () => {
  const context = await testContext();
  await encryptToKeyFile(context);
  const old = await addRecording(context, "plain");
  offerKeyFile(
    context,
    "second",
    Buffer.from(`\ufeff${pemOf(rsaKey("second"), "pkcs1").replaceAll("\n", "\r\n")}`, "utf16le"),
  );
  await saveRecordingSettings(context, { activeKeys: [pem("second")], rotatedKeys: [pem("first")] });
  expect(keysOf(context, (await addRecording(context, "resize")).sid)).toEqual([
    fingerprintOf(createPublicKey(rsaKey("second"))),
  ]);
  expect(await outputOf(context, old.sid)).toContain("deploy-marker-7731");
  await expect(rotateRecordingKey(context)).rejects.toThrow("managed by hand");

  await saveRecordingSettings(context, { rotatedKeys: [] });
  await expect(outputOf(context, old.sid)).rejects.toThrow(`it needs the key ${keysOf(context, old.sid)}`);
});

test("when the active key has gone, nothing is stored in the clear, and plain recordings still play", async () => {
  const context = await testContext();
  const plain = await addRecording(context, "plain");
  rmSync(await encryptToKeyFile(context));
  await expect(addRecording(context, "resize")).rejects.toThrow('the pem key "first" cannot be used');
  expect(await context.store.db.recording.count()).toBe(1);
  expect(await outputOf(context, plain.sid)).toContain("deploy-marker-7731");
});

test("keys in an HSM that the host lacks are kept, and nothing is stored in the clear meanwhile", async () => {
  const context = await testContext();
  const activeKeys = [{ type: "pkcs11", label: "later" }];
  await saveRecordingSettings(context, { encrypts: true, manualKeys: true, activeKeys });
  await expect(addRecording(context, "plain")).rejects.toThrow("the host must set GATEHOUSE_PKCS11_MODULE");
  expect(await context.store.db.recording.count()).toBe(0);
});

test("play opens an encrypted file with --key, and only with it", async () => {
  const context = await testContext();
  const key = await encryptToKeyFile(context);
  const file = pathOf(context, `${(await addRecording(context, "plain")).sid}.tar`);
  const { stdout } = await runCommand(["play", file, "--format", "json", "--key", key]);
  expect(stdout.trimEnd().split("\n")).toHaveLength(fixture("plain").events);
  expect(await runCommand(["play", file, "--format", "json"])).toMatchObject({ exitCode: 2, stdout: "" });
});

test.each([
  [pem("absent"), "no such .pem file"],
  [pem("../outside"), "no such .pem file"],
  [pem("small"), "not an RSA key of 4096 bits"],
  [pem("junk"), "no private key in PEM"],
  [{ type: "aws_kms", label: "id" }, "types pem and pkcs11"],
])("the key %j is refused when it is saved", async (key, message) => {
  const context = await testContext();
  offerKeyFile(context, "small", pemOf(rsaKey("small", 2048)));
  offerKeyFile(context, "junk", "hello");
  offerKeyFile(context, "../outside", pemOf(rsaKey("first")));
  await expect(saveRecordingSettings(context, { encrypts: true, manualKeys: true, activeKeys: [key] })).rejects.toThrow(
    message,
  );
  expect(await getRecordingSettings(context)).toMatchObject({ mode: "node", encrypts: false, revision: null });
});

test.each([
  ["{mode: sync}", "session recording mode must be one of node, node-sync, proxy, proxy-sync, off"],
  ["{mode: off}", 'write "off" in quotes'],
  ["{encryption: {enabled: true, manual_key_management: {enabled: true}}}", "at least one of active_keys"],
])("the spec %s is refused", async (spec, message) => {
  const context = await testContext();
  await expect(async () => importText(context, config(spec))).rejects.toThrow(message);
});

test("someone who may only read the settings cannot change them or rotate", async () => {
  const reader = contextWithRules(await testContext(), [{ resources: ["session_recording_config"], verbs: ["read"] }]);
  expect(await listRecordingKeys(reader)).toEqual([]);
  await expect(saveRecordingSettings(reader, { mode: "off" })).rejects.toMatchObject({ code: "forbidden" });
  await expect(rotateRecordingKey(reader)).rejects.toMatchObject({ code: "forbidden" });
});
