import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const GATEHOUSE = fileURLToPath(new URL("../../../dist/gatehouse.js", import.meta.url));
const REPORT_PEAK = `process.on("exit", () => process.stderr.write("\\npeak " + process.resourceUsage().maxRSS))`;

/** Runs the built command as a process of its own, and measures all of it. */
export function measureCommand(args: readonly string[]): { seconds: number; peakMb: number; stdout: string } {
  const started = performance.now();
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`, GATEHOUSE, ...args],
    { encoding: "utf8", maxBuffer: 2 ** 29 },
  );
  if (status !== 0 && status !== 1) throw new Error(`gatehouse ${args.join(" ")} ended with ${status}:\n${stderr}`);
  return {
    seconds: (performance.now() - started) / 1000,
    peakMb: Number(/peak (\d+)$/.exec(stderr)?.[1]) / 1024,
    stdout,
  };
}
