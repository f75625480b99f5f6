import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** The checkout, or the package that `npm run test:package` has installed. */
export const PACKAGE_DIR = process.env.TEST_PACKAGE_DIR ?? fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(PACKAGE_DIR, "dist/gatehouse.js");

export interface RunningServer {
  url: string;
  dataDir: string;
  /** All that the server has printed so far, on both streams. */
  output(): string;
  /** Runs the built command on this server's data directory, and returns what it printed. */
  cli(args: string[], stdin?: string): Promise<string>;
  /** Ends the process and keeps its store. Gives the exit code. */
  kill(signal: NodeJS.Signals): Promise<number | null>;
  stop(): Promise<void>;
}

type Environment = Record<string, string | undefined>;

/** Runs the built command. It rejects with `code` and `stderr` unless the exit code is 0. */
export async function runGatehouse(args: string[], env: Environment, stdin?: string): Promise<string> {
  const options = { env: { ...process.env, ...env }, maxBuffer: Infinity };
  const running = promisify(execFile)(process.execPath, [BIN, ...args], options);
  running.child.stdin?.end(stdin);
  return (await running).stdout;
}

/** Starts the built `gatehouse serve` on a free port, with a store of its own. */
export async function startServer(args: string[] = [], extraEnv: Environment = {}): Promise<RunningServer> {
  const dataDir = await mkdtemp(join(tmpdir(), "gatehouse-e2e-"));
  const env = { ...process.env, GATEHOUSE_DATA_DIR: dataDir, DATABASE_URL: undefined, ...extraEnv };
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
    cli: (args, stdin) => runGatehouse(args, env, stdin),
    async kill(signal) {
      child.kill(signal);
      return (await exited)[0];
    },
    async stop() {
      child.kill("SIGKILL");
      await exited;
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
