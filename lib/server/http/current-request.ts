import { AsyncLocalStorage } from "node:async_hooks";
import { perProcess } from "@/lib/server/per-process";

/** What the log knows of a request. */
export interface RequestNotes {
  readonly id: string;
  user?: string;
  /** The further thread that rendered its page, if one did. */
  thread?: number;
  /** A timer that a request started may run long after it, and its lines are then not that request's. */
  over?: boolean;
}

const requests = perProcess("currentRequest", () => new AsyncLocalStorage<RequestNotes>());

export function duringRequest<T>(notes: RequestNotes, work: () => T): T {
  return requests().run(notes, work);
}

export function currentRequest(): RequestNotes | undefined {
  const notes = requests().getStore();
  return notes?.over ? undefined : notes;
}

export function noteUser(name: string): void {
  const notes = currentRequest();
  if (notes) notes.user = name;
}
