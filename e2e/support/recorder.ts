import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { apiAs } from "./accounts";
import { BIN, type RunningServer } from "./server";

export function setRecordingConfig(server: RunningServer, spec: object) {
  const config = {
    kind: "session_recording_config",
    version: "v2",
    metadata: { name: "session-recording-config" },
    spec,
  };
  return server.cli(["create", "-f", "-"], JSON.stringify(config));
}

/** A new account with the `access` role, and ways to run the built `gatehouse record` as it. */
export async function recorderFor(server: RunningServer, user: string) {
  const { token, api } = await apiAs(server, user, ["access"]);
  const identity = join(server.dataDir, `${user}.identity`);
  await writeFile(identity, token);
  const target = ["--addr", server.url, "--identity", identity, "--spool-dir", join(server.dataDir, `${user}-spool`)];

  function start(args: string[]) {
    const child = spawn(process.execPath, [BIN, "record", ...target, ...args]);
    const printed = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"] as const)
      child[stream].setEncoding("utf8").on("data", (text) => (printed[stream] += text));
    return {
      child,
      printed,
      exited: once(child, "close").then(([code]) => code as number | null),
      sees: (text: string) => expect.poll(() => printed.stdout).toContain(text),
      sid: () => /Recording session ([\w-]+)/.exec(printed.stderr)![1],
    };
  }

  return { api, start, run: (script: string, ...flags: string[]) => start([...flags, "--", "sh", "-c", script]) };
}
