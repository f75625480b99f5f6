import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Agent } from "undici";
import { expect, test } from "vitest";
import { ApiClient } from "@/lib/client/api-client";
import { HANDLER_USER, ROLE_YAML } from "@/lib/forwarder/configure/templates";
import { serveApi } from "@/lib/forwarder/testing/console";
import { opensslKeys } from "@/lib/forwarder/testing/keys";
import { authenticateCertificate } from "@/lib/server/auth/authenticate";
import { signToken } from "@/lib/server/auth/tokens";
import { createLocks } from "@/lib/server/locks/manage";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { CERTIFICATE_HEADER } from "./request-headers";

const certificate = { user: HANDLER_USER, fingerprint: "AB", expiresAtMs: Date.now() + 3_600_000 };
const posing = { [CERTIFICATE_HEADER]: encodeURIComponent(JSON.stringify(certificate)) };

async function consoleWithHandler() {
  const context = await testContext();
  await importText(context, ROLE_YAML);
  return context;
}

async function mutualTls(user: string) {
  const context = await consoleWithHandler();
  const keys = opensslKeys(user, temporaryFolder());
  const at = (name: string) => join(keys, name);
  const tls = { certFile: at("server.crt"), keyFile: at("server-plain.key"), clientCaFile: at("ca.crt") };
  const addr = await serveApi(context, tls);
  function listEvents(from: string | undefined, headers?: Record<string, string>) {
    const pair = from && { cert: readFileSync(join(from, "client.crt")), key: readFileSync(join(from, "client.key")) };
    const dispatcher = new Agent({ connect: { ca: readFileSync(at("ca.crt")), ...pair } });
    return new ApiClient({ addr, dispatcher }).request("GET", "/events", { headers });
  }
  return { context, keys, listEvents };
}

test("a certificate from the authority is its user, until they are locked", async () => {
  const { context, keys, listEvents } = await mutualTls(HANDLER_USER);
  expect((await listEvents(keys)).status).toBe(200);
  await createLocks(context, { targets: [{ user: HANDLER_USER }] });
  await expect(listEvents(keys)).rejects.toMatchObject({ code: "locked" });
});

test("a certificate from another authority is nobody", async () => {
  const { listEvents } = await mutualTls(HANDLER_USER);
  await expect(listEvents(opensslKeys(HANDLER_USER, temporaryFolder()), posing)).rejects.toMatchObject({
    code: expect.stringMatching(/unauthenticated|unreachable/),
  });
});

test("no header poses as a certificate: over plain http, over TLS, or beside a real one", async () => {
  const { context, keys, listEvents } = await mutualTls("stranger");
  await expect(listEvents(undefined, posing)).rejects.toMatchObject({ status: 401 });
  await expect(listEvents(keys, posing)).rejects.toThrow('names "stranger", who is no user here');
  const plain = new ApiClient({ addr: await serveApi(context) });
  await expect(plain.request("GET", "/events", { headers: posing })).rejects.toMatchObject({ status: 401 });
});

test("a certificate ends with its date, and cannot sign a token that would outlast it", async () => {
  const { store } = await consoleWithHandler();
  await expect(authenticateCertificate(store, { ...certificate, expiresAtMs: 1 })).rejects.toThrow("has expired");
  const holder = await authenticateCertificate(store, certificate);
  await expect(signToken(holder, { user: HANDLER_USER, ttlMs: 1000 })).rejects.toThrow("with a certificate");
});
