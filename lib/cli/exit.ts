export const EXIT = { success: 0, failed: 1, usage: 2, undecided: 3 } as const;

/** Ends the command with this exit code. The message, unless it is empty, goes to stderr. */
export class CommandError extends Error {
  override readonly name = "CommandError";
  /** One of `EXIT`, unless it is passed on from another program. */
  readonly exitCode: number;

  constructor(message: string, exitCode: number, options?: ErrorOptions) {
    super(message, options);
    this.exitCode = exitCode;
  }
}

export function usageError(message: string): CommandError {
  return new CommandError(message, EXIT.usage);
}
