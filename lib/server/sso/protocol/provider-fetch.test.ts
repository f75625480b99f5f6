import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { callProvider } from "./provider-fetch";

async function serveAtLocalhost() {
  const seen: string[] = [];
  const server = createServer((request, response) => {
    seen.push(request.url!);
    response.end('\ufeff{"ok": true}');
  });
  await once(server.listen(0, "localhost"), "listening");
  onTestFinished(() => void server.close());
  return { seen, origin: `http://localhost:${(server.address() as AddressInfo).port}` };
}

test("a name is resolved, vetted and called", async () => {
  const { origin } = await serveAtLocalhost();
  expect(await callProvider({ issuer: origin, timeoutMs: 60_000 }, origin)).toMatchObject({ json: { ok: true } });
});

test.each([
  ["http://idp.test", "it is on the console's own host"],
  ["https://idp.test", "it is not https"],
])("the issuer %s cannot send the server to a name of its own host", async (issuer, objection) => {
  const { origin, seen } = await serveAtLocalhost();
  await expect(callProvider({ issuer, timeoutMs: 60_000 }, origin)).rejects.toThrow(objection);
  expect(seen).toEqual([]);
});
