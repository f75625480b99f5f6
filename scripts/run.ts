import { spawnSync } from "node:child_process";

const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };

/** Runs a program on this terminal and says whether it succeeded. */
export function succeeds(program: string, args: string[], env: Record<string, string> = {}): boolean {
  const { status } = spawnSync(program, args, {
    stdio: "inherit",
    env: { ...process.env, ...NO_TELEMETRY, ...env },
    // Windows starts the .cmd files of node_modules/.bin through a shell only.
    shell: process.platform === "win32",
  });
  return status === 0;
}

/** Runs a program on this terminal, and ends this process too if it fails. */
export function run(program: string, args: string[], env?: Record<string, string>): void {
  if (succeeds(program, args, env)) return;
  console.error(`Failed: ${[program, ...args].join(" ")}`);
  process.exit(1);
}
