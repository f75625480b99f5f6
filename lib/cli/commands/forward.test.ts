import { createPrivateKey, X509Certificate } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { Collector } from "@/lib/forwarder/collector";
import { resolveSettings } from "@/lib/forwarder/settings/resolve";
import { readTomlFile } from "@/lib/forwarder/settings/toml-file";
import { PASSPHRASE, startReceiver } from "@/lib/forwarder/testing/receiver";
import { scene } from "@/lib/forwarder/testing/scene";
import { temporaryFolder } from "@/lib/testing/temporary-folder";

test("configure writes files that work together, and replaces none unasked", async () => {
  const folder = temporaryFolder();
  const args = ["forward", "configure", folder, "console.example.com:443", "--length", "2048", "--ip", "127.0.0.1"];
  const read = (name: string) => readFileSync(join(folder, name));
  expect((await runCommand(args, `${PASSPHRASE}\n`)).exitCode).toBe(0);

  expect(readdirSync(folder).map((name) => statSync(join(folder, name)).mode & 0o777)).toEqual(Array(9).fill(0o600));
  expect(() => createPrivateKey({ key: read("server.key"), passphrase: "wrong" })).toThrow();
  expect(new X509Certificate(read("server.crt")).subjectAltName).toBe("DNS:localhost, IP Address:127.0.0.1");
  expect(read("fluent.conf").toString()).toContain(`private_key_passphrase "${PASSPHRASE}"`);
  const { settings, diagnostics } = resolveSettings({ file: readTomlFile("", read("teleport-event-handler.toml")) });
  expect(diagnostics).toEqual([]);
  expect(settings).toMatchObject({ "fluentd-batch": 1000, "teleport-addr": "https://console.example.com" });

  const [receiver, collector] = [await startReceiver(folder), new Collector(settings!)];
  await collector.post(`${receiver.url}/test.log`, '{"event":"exec"}');
  await receiver.stop();
  expect(receiver.events()).toEqual([{ event: "exec" }]);

  const key = read("ca.key");
  expect(await runCommand(args)).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("--force") });
  expect(read("ca.key")).toEqual(key);
  expect((await runCommand([...args, "--force"])).exitCode).toBe(0);
  expect(read("fluent.conf").toString()).toMatch(/private_key_passphrase "[\da-f]{64}"/);
});

test("start is the default, flags go on either side of it, and a switch can be turned off", async () => {
  const { add, args, uids } = await scene();
  await add({ uid: "a" });
  expect((await runCommand(["forward", "--exit-on-last-event", "--dry-run", "start", ...args])).stdout).toContain(
    '"uid":"a"',
  );
  expect(uids()).toEqual([]);
  expect((await runCommand(["forward", ...args, "--exit-on-last-event=true", "--dry-run=false"])).exitCode).toBe(0);
  expect(uids()).toEqual(["a"]);
});

test("a bad settings file exits with 2 and says where", async () => {
  expect(await runCommand(["forward", "-c", "-"], "batch = 20\nstorage\n")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/^stdin:2:\d+: error: /),
  });
});
