import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const BIN = fileURLToPath(new URL("../../dist/gatehouse.js", import.meta.url));

export interface RunningServer {
  url: string;
  dataDir: string;
  /** All that the server has printed so far, on both streams. */
  output(): string;
  /** Runs the built command on this server's data directory, and returns what it printed. */
  cli(args: string[], stdin?: string): Promise<string>;
  stop(): Promise<void>;
}

/** Starts the built `gatehouse serve` on a free port, with a store of its own. */
export async function startServer(args: string[] = []): Promise<RunningServer> {
  const dataDir = await mkdtemp(join(tmpdir(), "gatehouse-e2e-"));
  const env = { ...process.env, GATEHOUSE_DATA_DIR: dataDir, DATABASE_URL: undefined };
  const child = spawn(process.execPath, [BIN, "serve", "--port", "0", ...args], { env });
  const exited = once(child, "exit");

  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output += text;
        const address = /https?:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(output);
        if (address) resolve(address[0]);
      });
    }
    exited.then(() => reject(new Error(`gatehouse serve ended before it listened:\n${output}`)), reject);
  });

  return {
    url,
    dataDir,
    output: () => output,
    async cli(args, stdin) {
      const running = promisify(execFile)(process.execPath, [BIN, ...args], { env, maxBuffer: Infinity });
      running.child.stdin?.end(stdin);
      return (await running).stdout;
    },
    async stop() {
      child.kill("SIGKILL");
      await exited;
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
