/** How any module, in any bundle or thread, adds to the server's metrics. Outside the server it does nothing. */
import { BroadcastChannel, isMainThread } from "node:worker_threads";
import type { Counter, Gauge, Histogram } from "prom-client";

export type Instruments = Record<"requests" | "jobRuns" | "eventsAppended" | "removed" | "faults", Counter> &
  Record<"requestSeconds" | "writeWaitSeconds", Histogram> &
  Record<"openRequests" | "lockWatchers", Gauge>;

export type Measurement = [name: keyof Instruments, value: number, labels?: Record<string, string | number>];

const CHANNEL = "gatehouse.measurements";
/** Next's bundles each have their own copy of this module. */
const RECEIVER = Symbol.for(CHANNEL);
const holder = globalThis as { [RECEIVER]?: (measurement: Measurement) => void };

function openChannel(): BroadcastChannel {
  const channel = new BroadcastChannel(CHANNEL);
  channel.unref();
  return channel;
}

let toMainThread: BroadcastChannel | undefined;

/** Adds to a counter or a gauge, or gives a histogram a sample. */
export function measure(...measurement: Measurement): void {
  if (isMainThread) holder[RECEIVER]?.(measurement);
  else (toMainThread ??= openChannel()).postMessage(measurement);
}

export function receiveMeasurements(receive: (measurement: Measurement) => void): void {
  holder[RECEIVER] = receive;
  openChannel().onmessage = (message) => receive((message as { data: Measurement }).data);
}
