const SLICE_MS = 10;

/** Unlike a timer, a message is not slowed down in a background tab. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(undefined);
  }).finally(() => port1.close());
}

/** Visits every item, and lets the page draw and take input in between. Says whether it got to the end. */
export async function inSlices<T>(
  items: Iterable<T>,
  visit: (item: T) => void,
  signal?: AbortSignal,
): Promise<boolean> {
  let pauseAt = performance.now() + SLICE_MS;
  for (const item of items) {
    if (signal?.aborted) return false;
    visit(item);
    if (performance.now() < pauseAt) continue;
    await nextTask();
    pauseAt = performance.now() + SLICE_MS;
  }
  return !signal?.aborted;
}
