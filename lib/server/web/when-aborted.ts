/** Calls back when `signal` aborts, or at once if it has, unless `until` aborts first. */
export function whenAborted(signal: AbortSignal, callback: () => void, until?: AbortSignal): void {
  if (until?.aborted) return;
  if (signal.aborted) return callback();
  signal.addEventListener("abort", callback, { once: true });
  until?.addEventListener("abort", () => signal.removeEventListener("abort", callback), { once: true });
}
