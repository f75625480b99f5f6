import { execFile, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const GATEHOUSE = fileURLToPath(new URL("../../../dist/gatehouse.js", import.meta.url));
const REPORT_PEAK = `process.on("exit", () => process.stderr.write("\\npeak " + process.resourceUsage().maxRSS))`;
const MEASURED = ["--import", `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`, GATEHOUSE];

const peakMbIn = (stderr: string): number => Number(/peak (\d+)$/.exec(stderr)?.[1]) / 1024;

/** Runs the built command as a process of its own, and measures all of it. */
export function measureCommand(args: readonly string[]): { seconds: number; peakMb: number; stdout: string } {
  const started = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, [...MEASURED, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  if (status !== 0 && status !== 1) throw new Error(`gatehouse ${args.join(" ")} ended with ${status}:\n${stderr}`);
  return {
    seconds: (performance.now() - started) / 1000,
    peakMb: peakMbIn(stderr),
    stdout,
  };
}

/** The same, for a command that talks to a server in this process, which must go on answering. */
export async function measureRunningCommand(args: readonly string[]): Promise<{ seconds: number; peakMb: number }> {
  const started = performance.now();
  const { stderr } = await promisify(execFile)(process.execPath, [...MEASURED, ...args]);
  return { seconds: (performance.now() - started) / 1000, peakMb: peakMbIn(stderr) };
}
