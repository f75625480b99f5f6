/** Teleport's encryption of a part: an age file, whose key is wrapped under RSA-4096 OAEP for each active key. */
import { hash, publicEncrypt, subtle, type KeyObject } from "node:crypto";
import { Decrypter, Encrypter, Stanza } from "age-encryption";
import type { Transform } from "./part";

const STANZA_TYPE = "teleport-recording-rsa4096";
/** The empty label is the one in use. An earlier revision of Teleport had the other. */
const OAEP_LABELS = [Buffer.alloc(0), Buffer.from("teleport/v1/rsa")];

/** A private key, wherever it is kept. */
export interface RecordingKey {
  publicKey: KeyObject;
  /** RSA-OAEP with SHA-256. Undefined if `wrapped` was not made for this key and label. */
  unwrap(wrapped: Uint8Array, label: Uint8Array): Promise<Uint8Array | undefined>;
}

export function fingerprintOf(publicKey: KeyObject, spelling: "hex" | "base64" = "hex"): string {
  return hash("sha256", publicKey.export({ type: "spki", format: "der" }), spelling);
}

export function isRsa4096({ asymmetricKeyType, asymmetricKeyDetails }: KeyObject): boolean {
  return asymmetricKeyType === "rsa" && asymmetricKeyDetails?.modulusLength === 4096;
}

/** Through Web Crypto, which does the milliseconds of RSA off the calling thread. */
export async function unwrapInSoftware(privateKey: KeyObject): Promise<RecordingKey["unwrap"]> {
  const name = "RSA-OAEP";
  const der = privateKey.export({ type: "pkcs8", format: "der" });
  const key = await subtle.importKey("pkcs8", der, { name, hash: "SHA-256" }, false, ["decrypt"]);
  return (wrapped, label) =>
    subtle.decrypt({ name, label }, key, wrapped).then(
      (bytes) => new Uint8Array(bytes),
      () => undefined,
    );
}

export function encryptTo(publicKeys: readonly KeyObject[]): Transform {
  const encrypter = new Encrypter();
  for (const key of publicKeys) {
    const args = [STANZA_TYPE, fingerprintOf(key)];
    encrypter.addRecipient({
      wrapFileKey: (fileKey) => [new Stanza(args, publicEncrypt({ key, oaepHash: "sha256" }, fileKey))],
    });
  }
  return (body) => encrypter.encrypt(body);
}

export function decryptWith(keys: readonly RecordingKey[]): Transform {
  const byFingerprint = new Map(
    keys.flatMap((key) =>
      (["hex", "base64"] as const).map((spelling) => [fingerprintOf(key.publicKey, spelling), key] as const),
    ),
  );
  const decrypter = new Decrypter();
  decrypter.addIdentity({
    async unwrapFileKey(stanzas) {
      const ours = stanzas.filter(({ args }) => args.length === 2 && args[0] === STANZA_TYPE);
      for (const [fingerprint, key] of byFingerprint) {
        // One stanza to a key, so that a header cannot ask for any amount of RSA.
        const stanza = ours.find(({ args }) => args[1] === fingerprint);
        for (const label of stanza ? OAEP_LABELS : []) {
          const fileKey = await key.unwrap(stanza!.body, label);
          if (fileKey) return fileKey;
        }
      }
      const wanted = ours.slice(0, 3).map(({ args }) => args[1]!.slice(0, 64));
      throw new Error(wanted.length > 0 ? `it needs the key ${wanted.join(" or ")}` : "it names no RSA key");
    },
  });
  return (body) => decrypter.decrypt(body);
}
