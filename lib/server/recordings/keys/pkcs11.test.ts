import { execFileSync } from "node:child_process";
import { createPublicKey, publicEncrypt, randomBytes } from "node:crypto";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { pemOf, rsaKey } from "@/lib/recording/testing/keys";
import { fixture } from "@/lib/recording/testing/recordings";
import { readSessionBytes } from "@/lib/server/recordings/session-reads";
import { saveRecordingSettings } from "@/lib/server/recordings/settings";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { testContext } from "@/lib/server/testing/contexts";
import { openTokenKey } from "./pkcs11";

const MODULE = "/usr/lib/softhsm/libsofthsm2.so";
const available = existsSync(MODULE) && (await import("pkcs11js").then(Boolean, () => false));

describe.skipIf(!available && !process.env.TEST_PKCS11)("SoftHSM (needs softhsm2, and `npm rebuild pkcs11js`)", () => {
  let folder: string;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "gatehouse-hsm-"));
    writeFileSync(join(folder, "softhsm2.conf"), `directories.tokendir = ${folder}\n`);
    writeFileSync(join(folder, "key.pem"), pemOf(rsaKey("hsm")));
    vi.stubEnv("SOFTHSM2_CONF", join(folder, "softhsm2.conf"));
    vi.stubEnv("GATEHOUSE_PKCS11_MODULE", MODULE);
    vi.stubEnv("GATEHOUSE_PKCS11_TOKEN", "gatehouse");
    vi.stubEnv("GATEHOUSE_PKCS11_PIN", "1234");
    const util = (...args: string[]) => execFileSync("softhsm2-util", [...args, "--pin", "1234"]);
    util("--init-token", "--free", "--label", "gatehouse", "--so-pin", "5678");
    util("--import", join(folder, "key.pem"), "--token", "gatehouse", "--label", "recordings", "--id", "01");
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test("a recording is encrypted to a key in the token, and played through it", async () => {
    const context = await testContext();
    await saveRecordingSettings(context, {
      encrypts: true,
      manualKeys: true,
      activeKeys: [{ type: "pkcs11", label: "recordings" }],
    });
    const { sid } = await addRecording(context, "plain");
    expect(await context.store.db.recording.findFirst()).toMatchObject({ encrypted: true, state: "ready" });
    expect(await readSessionBytes(context, sid, { offset: 0, length: 1e6 })).toHaveLength(fixture("plain").ptyBytes);
  });

  test("it unwraps under the right label only, many at a time", async () => {
    const { unwrap } = await openTokenKey("recordings");
    const [none, old] = [Buffer.alloc(0), Buffer.from("teleport/v1/rsa")];
    const fileKeys = Array.from({ length: 8 }, () => randomBytes(16));
    const wrap = (fileKey: Buffer, oaepLabel: Buffer) =>
      publicEncrypt({ key: createPublicKey(rsaKey("hsm")), oaepHash: "sha256", oaepLabel }, fileKey);
    const unwrapped = await Promise.all(fileKeys.map((fileKey) => unwrap(wrap(fileKey, old), old)));
    expect(unwrapped.map((bytes) => Buffer.from(bytes!))).toEqual(fileKeys);
    expect(await unwrap(wrap(fileKeys[0], old), none)).toBeUndefined();
    expect(await unwrap(Buffer.alloc(512, 1), none)).toBeUndefined();
  });

  test("an unknown label and a wrong PIN are named", async () => {
    await expect(openTokenKey("other")).rejects.toThrow("no RSA key of this label");
    vi.stubEnv("GATEHOUSE_PKCS11_PIN", "0000");
    await expect(openTokenKey("recordings")).rejects.toThrow("refused the PIN");
  });
});
