/** What no retry would mend. `usage` is a setting, or a file that one names. */
export class ForwarderError extends Error {
  override readonly name = "ForwarderError";

  constructor(
    readonly kind: "usage" | "failed",
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A collector's answer that is no verdict on the events. It may say how long to stay away. */
export class BusyError extends Error {
  override readonly name = "BusyError";

  constructor(
    message: string,
    readonly waitMs = 0,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message.trim() : String(error);
}
