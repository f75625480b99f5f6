/** A signal cannot cross to another thread, so a flag in shared memory stands for it. */
export type StopFlag = Int32Array;

export function stopFlagOf(signal: AbortSignal | undefined): StopFlag {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const raise = (): void => void Atomics.store(flag, 0, 1);
  if (signal?.aborted) raise();
  else signal?.addEventListener("abort", raise, { once: true });
  return flag;
}

export function isRaised(flag: StopFlag): boolean {
  return Atomics.load(flag, 0) !== 0;
}
