import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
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

test("a connection serves the next request after a body that was refused half-way", async () => {
  const { server, url } = await listen({ host: "127.0.0.1", port: 0 });
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => server.close().closeAllConnections());
  server.on("request", async (incoming, response) => {
    await incoming[Symbol.asyncIterator]().next();
    response.end(String(incoming.socket.remotePort));
  });
  const post = async (body: Buffer) =>
    text((await once(request(url, { method: "POST", agent }).end(body), "response"))[0]);
  expect(await post(Buffer.alloc(2 ** 20))).toBe(await post(Buffer.alloc(1)));
});
