import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { PASSPHRASE, startReceiver } from "@/lib/forwarder/testing/receiver";
import { BIN, type RunningServer } from "./server";

/** Follows the steps that `forward configure` prints, with a receiver in Fluentd's place. */
export async function setUpForwarder(server: RunningServer, receiverOptions?: Parameters<typeof startReceiver>[1]) {
  const folder = join(server.dataDir, "forwarder");
  await server.cli(["forward", "configure", folder, server.url, "--length", "2048", "--ip", "127.0.0.1"], PASSPHRASE);
  await server.cli(["create", join(folder, "teleport-event-handler-role.yaml")]);
  await server.cli(["auth", "sign", "--user", "teleport-event-handler", "--out", join(folder, "identity")]);
  const receiver = await startReceiver(folder, receiverOptions);
  const settings = [
    ...["--config", join(folder, "teleport-event-handler.toml"), "--timeout", "50ms"],
    ...["--fluentd-url", `${receiver.url}/test.log`, "--fluentd-session-url", `${receiver.url}/session`],
  ];

  function launch(...flags: string[]) {
    const child = spawn(process.execPath, [BIN, "forward", ...settings, ...flags], { stdio: "ignore" });
    const exited = once(child, "exit");
    return async (signal: NodeJS.Signals) => {
      child.kill(signal);
      return (await exited)[0] as number | null;
    };
  }
  return { receiver, settings, launch };
}

/** Lines for `audit import`, with the uids `e<from>` onward. */
export function eventLines(from: number, count: number, time: string): string {
  const fields = { ei: 0, event: "exec", code: "T3002I", time, user: "ada", login: "root", cluster_name: "example" };
  const rest = { "addr.remote": "192.0.2.7:51234", server_hostname: "web-1", command: "systemctl status nginx" };
  return Array.from(
    { length: count },
    (_, n) => `${JSON.stringify({ uid: `e${from + n}`, ...fields, ...rest })}\n`,
  ).join("");
}
