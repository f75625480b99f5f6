import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { onTestFinished, vi } from "vitest";
import { HANDLER_USER, ROLE_YAML } from "@/lib/forwarder/configure/templates";
import { forward } from "@/lib/forwarder/forward";
import { resolveSettings, type Sources } from "@/lib/forwarder/settings/resolve";
import { statePath } from "@/lib/forwarder/state/directory";
import { SetAside } from "@/lib/forwarder/state/set-aside";
import { importEvents } from "@/lib/server/audit/import";
import { signToken } from "@/lib/server/auth/tokens";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { serveApi } from "./console";
import { opensslKeys } from "./keys";
import { startReceiver } from "./receiver";

export const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

/** A console, a receiver and the settings of a forwarder between them, which sends only `exec` events by default. */
export async function scene({ mutualTls = false } = {}) {
  const context = await testContext();
  await importText(context, ROLE_YAML);
  const keys = opensslKeys(HANDLER_USER, temporaryFolder());
  const at = (name: string) => join(keys, name);
  const tls = { certFile: at("server.crt"), keyFile: at("server-plain.key"), clientCaFile: at("ca.crt") };
  const addr = await serveApi(context, mutualTls ? tls : undefined);
  const receiver = await startReceiver(keys);
  onTestFinished(() => receiver.stop());

  async function signIdentity() {
    const token = await signToken(context, { user: HANDLER_USER, ttlMs: 3_600_000 });
    writeFileSync(at("identity"), `${token.secret}\n`);
    return token;
  }
  const token = await signIdentity();
  const base: Sources["flags"] = {
    "teleport-addr": addr,
    ...(mutualTls
      ? { "teleport-ca": at("ca.crt"), "teleport-cert": at("client.crt"), "teleport-key": at("client.key") }
      : { "teleport-identity": at("identity") }),
    "fluentd-url": `${receiver.url}/test.log`,
    "fluentd-session-url": `${receiver.url}/session`,
    "fluentd-ca": at("ca.crt"),
    "fluentd-cert": at("client.crt"),
    "fluentd-key": at("client.key"),
    storage: at("storage"),
    timeout: "10ms",
    types: "exec",
    "start-time": "2020-01-01T00:00:00Z",
  };
  const settings = (flags: Sources["flags"] = {}) => resolveSettings({ flags: { ...base, ...flags } }).settings!;
  const logged: string[] = [];
  const printed: string[] = [];

  function start(flags?: Sources["flags"]) {
    const stopping = new AbortController();
    const ended = forward(settings(flags), {
      log: (_level, message) => logged.push(message),
      print: (body) => printed.push(body),
      signal: stopping.signal,
      startedAtMs: Date.now(),
    });
    const stop = () => (stopping.abort(), ended);
    onTestFinished(() => stop().catch(() => {}));
    return { ended, stop };
  }

  return {
    ...{ context, addr, at, receiver, token, signIdentity, settings, printed, start },
    run: (flags?: Sources["flags"]) => start({ ...flags, "exit-on-last-event": "true" }).ended,
    args: Object.entries(base).map(([name, value]) => `--${name}=${value}`),
    uids: () => receiver.events().map(({ uid }) => uid),
    setAside: () => [...new SetAside(statePath(settings())).read()],
    hasLogged: (pattern: RegExp) => logged.some((line) => pattern.test(line)),
    /** A text is a line of JSON as it stands. */
    add(...events: (object | string)[]) {
      const defaults = { event: "exec", time: "2024-05-01T10:00:00Z" };
      const lines = events.map((each) => (typeof each === "string" ? each : JSON.stringify({ ...defaults, ...each })));
      return importEvents(context, Readable.from([Buffer.from(lines.join("\n"))]));
    },
  };
}

export const numbered = (count: number) => Array.from({ length: count }, (_, n) => ({ uid: `e${n}` }));
