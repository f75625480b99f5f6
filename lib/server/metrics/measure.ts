/** How any module, in any bundle or thread, adds to the server's metrics. Outside the server it does nothing. */
import { BroadcastChannel, isMainThread } from "node:worker_threads";
import type { Counter, Gauge, Histogram } from "prom-client";
import { perProcess } from "@/lib/server/per-process";

export type Instruments = Record<"requests" | "jobRuns" | "eventsAppended" | "removed" | "faults", Counter> &
  Record<"requestSeconds" | "writeWaitSeconds", Histogram> &
  Record<"openRequests" | "lockWatchers", Gauge>;

export type Measurement = [name: keyof Instruments, value: number, labels?: Record<string, string | number>];

const CHANNEL = "gatehouse.measurements";
const receiver = perProcess("measurements", (): { receive?(measurement: Measurement): void } => ({}));

function openChannel(): BroadcastChannel {
  const channel = new BroadcastChannel(CHANNEL);
  channel.unref();
  return channel;
}

let toMainThread: BroadcastChannel | undefined;

/** Adds to a counter or a gauge, or gives a histogram a sample. */
export function measure(...measurement: Measurement): void {
  if (isMainThread) receiver().receive?.(measurement);
  else (toMainThread ??= openChannel()).postMessage(measurement);
}

export function receiveMeasurements(receive: (measurement: Measurement) => void): void {
  receiver().receive = receive;
  openChannel().onmessage = (message) => receive((message as { data: Measurement }).data);
}
