import type { HANDLERS } from "./handlers";
import type { Progress } from "./tools";

export type { Progress };

type Handlers = typeof HANDLERS;

export type RequestName = keyof Handlers;
export type InputOf<Name extends RequestName> = Parameters<Handlers[Name]>[0];
export type ResultOf<Name extends RequestName> = Awaited<ReturnType<Handlers[Name]>>;

/** The worker is sent one request at a time, and only once it is ready. */
export interface WorkerRequest {
  name: RequestName;
  input: unknown;
}

export type WorkerMessage =
  | { type: "ready" }
  | { type: "progress"; progress: Progress }
  | { type: "result"; value: unknown }
  | { type: "error"; message: string };
