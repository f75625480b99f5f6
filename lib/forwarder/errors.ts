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

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message.trim() : String(error);
}
