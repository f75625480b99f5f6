import { rmSync } from "node:fs";
import { rm } from "node:fs/promises";

const INTERRUPTS = ["SIGINT", "SIGTERM"] as const;

/** Removes a file or folder when `work` is over, and also when the command is interrupted, which skips a `finally`. */
export async function withScratch(path: string, work: () => Promise<void>): Promise<void> {
  const abandon = (signal: NodeJS.Signals): void => {
    rmSync(path, { recursive: true, force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTS) process.once(signal, abandon);
  try {
    await work();
  } finally {
    for (const signal of INTERRUPTS) process.off(signal, abandon);
    await rm(path, { recursive: true, force: true });
  }
}
