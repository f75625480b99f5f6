/** An event in the flat shape that `tsh play --format=json` prints. `time` is RFC 3339. */
export interface SessionEvent {
  ei: number;
  event: string;
  time: string;
  [field: string]: unknown;
}

export interface PrintEvent extends SessionEvent {
  event: "print";
  /** Counts the prints from 0. */
  ci: number;
  bytes: number;
  /** Since the first print. */
  ms: number;
  /** The length of all earlier output. */
  offset: number;
  /** Raw terminal output, which may end inside a character or an escape sequence. It is never part of the JSON. */
  output: Uint8Array;
}

/** Events travel in batches, as a promise for each would cost more than decoding it. */
export type EventBatches = AsyncIterable<SessionEvent[]>;

export function isPrint(event: SessionEvent): event is PrintEvent {
  return event.event === "print" && event.output instanceof Uint8Array;
}

/** A field that should be text, or "" where it is absent or something else. */
export function textOf(event: Record<string, unknown>, field: string): string {
  const value = event[field];
  return typeof value === "string" ? value : "";
}

export function textsOf(event: Record<string, unknown>, field: string): string[] {
  const value = event[field];
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

/** Milliseconds since 1970, or undefined for a time that is unset or makes no sense. */
export function instantOf(time: unknown): number | undefined {
  const ms = typeof time === "string" ? Date.parse(time) : NaN;
  return ms > 0 && ms < Date.UTC(10000, 0) ? ms : undefined;
}

export interface TerminalSize {
  columns: number;
  rows: number;
}

export const DEFAULT_SIZE: TerminalSize = { columns: 80, rows: 24 };
const LARGEST_SIZE: TerminalSize = { columns: 1000, rows: 500 };

/** The size that a `session.start` or a `resize` gives the terminal. */
export function sizeOf(event: SessionEvent): TerminalSize | undefined {
  if (event.event !== "session.start" && event.event !== "resize") return undefined;
  const [, columns = 0, rows = 0] = /^(\d+):(\d+)$/.exec(textOf(event, "size"))?.map(Number) ?? [];
  if (columns === 0 || rows === 0) return undefined;
  return { columns: Math.min(Math.max(columns, 2), LARGEST_SIZE.columns), rows: Math.min(rows, LARGEST_SIZE.rows) };
}
