import type { Store } from "@/lib/server/store/store";
import { perProcess } from "./per-process";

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

const held = perProcess("runtime", (): { runtime?: Runtime } => ({}));

export function setRuntime(runtime: Runtime): void {
  held().runtime = runtime;
}

export function getRuntime(): Runtime {
  const { runtime } = held();
  if (!runtime) throw new Error("The console runs under `gatehouse serve`, not under `next start` or `next dev`.");
  return runtime;
}
