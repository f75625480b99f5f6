import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { selfSignedCertificate } from "@/lib/testing/certificate";
import { SAVED_FORMS } from "@/lib/testing/saved-forms";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { listen } from "./listener";

const { key, cert } = selfSignedCertificate();

function listenWith(certificate: Uint8Array, privateKey: Uint8Array) {
  const folder = temporaryFolder();
  const [certFile, keyFile] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  writeFileSync(certFile, certificate);
  writeFileSync(keyFile, privateKey);
  return listen({ host: "127.0.0.1", port: 0, tls: { certFile, keyFile, clientCaFile: certFile } });
}

test.each(SAVED_FORMS)("PEM files may be in %s", async (_name, save) => {
  const { server, url } = await listenWith(save(cert), save(key));
  const socket = connect({ host: "127.0.0.1", port: Number(url.port), ca: cert, cert, key });
  onTestFinished(() => void (socket.destroy(), server.close()));
  const [[accepted]] = await Promise.all([once(server, "secureConnection"), once(socket, "secureConnect")]);
  expect([accepted.authorized, socket.authorized]).toEqual([true, true]);
});

test.each([
  ["a certificate in DER", new X509Certificate(cert).raw, Buffer.from(key), /cert.pem has no -----BEGIN line/],
  ["an empty key file", Buffer.from(cert), Buffer.alloc(0), /key.pem has no -----BEGIN line/],
])("%s is named", async (_name, certificate, privateKey, message) => {
  await expect(listenWith(certificate, privateKey)).rejects.toThrow(message);
});
