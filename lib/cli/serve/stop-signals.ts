import { constants } from "node:os";
import { log } from "@/lib/server/log";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** One Ctrl-C under `npm start` arrives twice: from the terminal, and passed on by npm. */
const SAME_KEYSTROKE_MS = 250;

/** `process.exit` would wait for a thread that is in a long statement. The signal itself waits for nothing. */
function endAtOnce(signal: NodeJS.Signals): never {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // A container's first process is immune to that.
  process.exit(128 + constants.signals[signal]);
}

/** Aborts at the first SIGINT or SIGTERM. A second one ends the process, and so does the deadline. */
export function stopSignal(deadlineMs: number): AbortSignal {
  const stop = new AbortController();
  let firstMs = 0;
  function onSignal(signal: NodeJS.Signals): void {
    if (stop.signal.aborted) {
      if (signal === "SIGINT" && performance.now() - firstMs < SAME_KEYSTROKE_MS) return;
      log.warn("stopping at once", { signal });
      endAtOnce(signal);
    }
    firstMs = performance.now();
    log.info("stopping", { signal });
    setTimeout(() => {
      log.error("stopping took too long, so the rest was left undone", { seconds: deadlineMs / 1000 });
      process.exit(1);
    }, deadlineMs);
    stop.abort();
  }
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return stop.signal;
}
