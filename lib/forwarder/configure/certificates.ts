import "reflect-metadata";
import { KeyObject, type webcrypto } from "node:crypto";
import { isIP } from "node:net";
import * as x509 from "@peculiar/x509";

export interface KeyOptions {
  bits: number;
  ttlMs: number;
}

export interface Issued {
  certificate: x509.X509Certificate;
  keys: CryptoKeyPair;
}

/** For peers whose clocks are behind. */
const BACKDATE_MS = 5 * 60_000;

async function issue(
  commonName: string,
  { bits, ttlMs }: KeyOptions,
  extensions: x509.Extension[],
  authority?: Issued,
): Promise<Issued> {
  const algorithm = {
    name: "RSASSA-PKCS1-v1_5",
    hash: "SHA-256",
    modulusLength: bits,
    publicExponent: new Uint8Array([1, 0, 1]),
  };
  const keys = await crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]);
  const signer = authority?.keys ?? keys;
  const subject = [{ CN: [commonName] }];
  const certificate = await x509.X509CertificateGenerator.create({
    subject,
    issuer: authority?.certificate.subjectName ?? subject,
    notBefore: new Date(Date.now() - BACKDATE_MS),
    notAfter: new Date(Date.now() + ttlMs),
    signingAlgorithm: algorithm,
    publicKey: keys.publicKey,
    signingKey: signer.privateKey,
    extensions: [
      ...extensions,
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
      await x509.AuthorityKeyIdentifierExtension.create(signer.publicKey),
    ],
  });
  return { certificate, keys };
}

export function issueAuthority(options: KeyOptions): Promise<Issued> {
  return issue("CA", options, [
    new x509.BasicConstraintsExtension(true, 0, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
  ]);
}

export function issueLeaf(
  authority: Issued,
  { name, usage, hosts }: { name: string; usage: "serverAuth" | "clientAuth"; hosts: readonly string[] },
  options: KeyOptions,
): Promise<Issued> {
  const extensions = [
    new x509.BasicConstraintsExtension(false, undefined, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature | x509.KeyUsageFlags.keyEncipherment, true),
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage[usage]]),
    new x509.SubjectAlternativeNameExtension(
      hosts.map((value): x509.JsonGeneralName => ({ type: isIP(value) ? "ip" : "dns", value })),
    ),
  ];
  return issue(name, options, extensions, authority);
}

/** With a passphrase, the key is encrypted. */
export function toPem({ certificate, keys }: Issued, passphrase?: string): { cert: string; key: string } {
  const encryption = passphrase === undefined ? {} : { cipher: "aes-256-cbc", passphrase };
  const key = KeyObject.from(keys.privateKey as webcrypto.CryptoKey).export({
    type: "pkcs1",
    format: "pem",
    ...encryption,
  });
  return { cert: `${certificate.toString("pem")}\n`, key: key.toString() };
}
