import type { Store } from "@/lib/server/store/store";

/** What `gatehouse serve` hands to the pages and routes. */
export interface Runtime {
  store: Store;
  /** The origin that people reach the console at, if one was stated. */
  publicUrl?: string;
  /** Whether browsers reach the console over TLS, ours or a proxy's. */
  secure: boolean;
  /** Aborts when the server begins to shut down, so that streams can end. */
  stopping: AbortSignal;
}

/** Next's bundles each have their own copy of this module, so a variable of the module would not be shared. */
const KEY = Symbol.for("gatehouse.runtime");
const holder = globalThis as { [KEY]?: Runtime };

export function setRuntime(runtime: Runtime): void {
  holder[KEY] = runtime;
}

export function getRuntime(): Runtime {
  const runtime = holder[KEY];
  if (!runtime) throw new Error("The console runs under `gatehouse serve`, not under `next start` or `next dev`.");
  return runtime;
}
