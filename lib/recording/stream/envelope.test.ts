import { createDecipheriv, createHmac, hash, hkdfSync, privateDecrypt, publicEncrypt } from "node:crypto";
import { Encrypter, Stanza } from "age-encryption";
import { expect, test } from "vitest";
import { recordingKey, rsaKey } from "@/lib/recording/testing/keys";
import { decryptWith, encryptTo } from "./envelope";

const [first, second] = [await recordingKey("first"), await recordingKey("second")];
const der = first.publicKey.export({ type: "spki", format: "der" });
const BODY = Buffer.from("a gzip member");

test("a part opens by the age specification and plain RSA-OAEP, with none of our code", async () => {
  const file = Buffer.from(await encryptTo([first.publicKey])(BODY));
  const [header, signed, stanza, wrapped, mac] =
    /^(age-encryption\.org\/v1\n-> (.*)\n((?:.{64}\n)+.{0,63})\n---) (.{43})\n/.exec(file.toString("latin1"))!;
  expect(stanza).toBe(`teleport-recording-rsa4096 ${hash("sha256", der, "hex")}`);

  const fileKey = privateDecrypt({ key: rsaKey("first"), oaepHash: "sha256" }, Buffer.from(wrapped, "base64"));
  const derive = (salt: Uint8Array | string, info: string) => Buffer.from(hkdfSync("sha256", fileKey, salt, info, 32));
  expect(createHmac("sha256", derive("", "header")).update(signed).digest("base64")).toBe(`${mac}=`);

  const payload = file.subarray(header.length);
  const lastChunk = Buffer.concat([Buffer.alloc(11), Buffer.of(1)]);
  const cipher = createDecipheriv("chacha20-poly1305", derive(payload.subarray(0, 16), "payload"), lastChunk, {
    authTagLength: 16,
  });
  cipher.setAuthTag(payload.subarray(-16));
  expect(Buffer.concat([cipher.update(payload.subarray(16, -16)), cipher.final()])).toEqual(BODY);
});

test("each of several active keys opens it alone", async () => {
  const file = await encryptTo([first.publicKey, second.publicKey])(BODY);
  for (const key of [first, second]) expect(Buffer.from(await decryptWith([key])(file))).toEqual(BODY);
});

test.each([
  ["base64", "teleport/v1/rsa"],
  ["base64", ""],
  ["hex", "teleport/v1/rsa"],
] as const)("it reads a fingerprint in %s with the label %j, among stanzas for others", async (spelling, label) => {
  const encrypter = new Encrypter();
  const fingerprint = hash("sha256", der, spelling);
  encrypter.addRecipient({
    wrapFileKey: (fileKey) => [
      new Stanza(["teleport-audit-queue-rsa4096", fingerprint], Buffer.alloc(512)),
      new Stanza(["teleport-recording-rsa4096", fingerprint, "more"], Buffer.alloc(512)),
      new Stanza(
        ["teleport-recording-rsa4096", fingerprint],
        publicEncrypt({ key: first.publicKey, oaepHash: "sha256", oaepLabel: Buffer.from(label) }, fileKey),
      ),
    ],
  });
  expect(Buffer.from(await decryptWith([second, first])(await encrypter.encrypt(BODY)))).toEqual(BODY);
});

test("without the key it says which one is needed", async () => {
  const file = await encryptTo([first.publicKey])(BODY);
  await expect(decryptWith([second])(file)).rejects.toThrow(`it needs the key ${hash("sha256", der, "hex")}`);
});

test("a changed byte is noticed", async () => {
  const file = await encryptTo([first.publicKey])(BODY);
  file[file.length - 20] ^= 1;
  await expect(decryptWith([first])(file)).rejects.toThrow(/tag/);
});
