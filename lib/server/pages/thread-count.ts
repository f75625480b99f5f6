import { availableParallelism, totalmem } from "node:os";

const GB = 2 ** 30;
const MOST_BY_DEFAULT = 3;
/** With a large fleet and under load: the server without them, and each further thread. */
const [SERVER_BYTES, THREAD_BYTES] = [1.5 * GB, 0.75 * GB];

/** A container sees the host's cores and memory, and is killed for passing its own limit. */
function machineBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** As many further threads as there are spare cores, and room for. */
export function defaultRenderThreads(cores = availableParallelism(), bytes = machineBytes()): number {
  return Math.max(0, Math.min(cores - 1, Math.floor((bytes - SERVER_BYTES) / THREAD_BYTES), MOST_BY_DEFAULT));
}
