import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { expect } from "@playwright/test";
import { BIN } from "./server";

/** A guard against hangs only. What is refused takes a few seconds at most, and what is quadratic takes hours. */
const KILL_AFTER_MS = 90_000;

/** On Linux, `maxRSS` would count the memory of the process that this one was forked from. */
const REPORT_PEAK = `
  import { existsSync, readFileSync, writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => {
    const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
    writeSync(2, "peak " + (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) + " kB\\n");
  });`;

/** The environment of a process whose heap may not pass the cap, and which prints its peak memory as it ends. */
export function cappedAt(megabytes: number) {
  const report = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  // The young generation is held to Node 20's size, as Node 24 lets it grow by over 100 MB more.
  return { NODE_OPTIONS: `--max-old-space-size=${megabytes} --max-semi-space-size=16 --import=${report}` };
}

/** Buffers, code and the solver lie outside the heap. */
export function expectPeakWithin(output: string, megabytes: number): void {
  const peak = /^peak (\d+) kB$/m.exec(output);
  expect(peak, `the process ended by itself:\n${output.slice(-2000)}`).not.toBeNull();
  expect(Number(peak[1]) / 1024, "peak resident memory in MB").toBeLessThan(megabytes);
}

/** Runs the built command in a folder, which is also its data directory, and holds it to the caps. */
export async function runCapped(args: string[], folder: string, { heapMb = 256, residentMb = 600 } = {}) {
  const env = { ...process.env, ...cappedAt(heapMb), GATEHOUSE_DATA_DIR: folder, DATABASE_URL: undefined };
  const child = spawn(process.execPath, [BIN, ...args], {
    env,
    cwd: folder,
    stdio: ["ignore", "pipe", "pipe"],
    timeout: KILL_AFTER_MS,
    killSignal: "SIGKILL",
  });
  const [stdout, stderr, [exitCode]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  expectPeakWithin(stderr, residentMb);
  return { exitCode, output: stderr + stdout };
}
