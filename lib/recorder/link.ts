import type { SessionEvent } from "@/lib/recording/event";
import type { RecorderSettings, SliceReceipt } from "@/lib/recording/upload-protocol";
import type { LockingMode } from "@/lib/resources/auth-preference";

export interface Guard {
  /** Settles once it is known whether the session may begin. If not, `onRefused` has been called by then. */
  ready: Promise<void>;
  close(): void;
}

/** A console, as a recorder needs it. Refusals carry the API's `code` and `status`. */
export interface ConsoleLink {
  settings(): Promise<RecorderSettings>;
  /** Opens the tracker of the session that `start` begins, or keeps it alive. */
  track(sid: string, start: SessionEvent): Promise<void>;
  /** Whole parts of the session's stream. `last` completes the upload. */
  send(sid: string, parts: Uint8Array, options: { last: boolean; timeoutMs: number }): Promise<SliceReceipt>;
  /** Calls back with the message for the user when a lock, the locking mode or the token's end forbids the session. */
  guard(subject: { login: string; server_id: string }, mode: LockingMode, onRefused: (message: string) => void): Guard;
}

/** The recorder's own refusal or failure, in words for its user. */
export class RecorderError extends Error {
  override readonly name = "RecorderError";
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown }).code;
}

/** A token that has expired or was revoked hears of no more locks, so it ends a session as a lock does. */
export function refusesToken(error: unknown): boolean {
  return codeOf(error) === "locked" || codeOf(error) === "unauthenticated";
}

/** Whether the same request may well succeed later. */
export function isPassing(error: unknown): boolean {
  const { status = 0 } = error as { status?: number };
  return codeOf(error) === "unreachable" || status >= 500 || status === 408 || status === 429;
}
