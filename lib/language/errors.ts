/** Text that Teleport also fails on: a broken regex, template or expression. It is an outcome, not a fault. */
export class LanguageError extends Error {
  override readonly name = "LanguageError";

  constructor(message: string, options?: ErrorOptions) {
    // A missing trait makes one of these on every check, and capturing a stack would be most of that check's cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message, options);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Text past one of our own limits. Teleport may well accept it, so no decision can be drawn from it. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}

/** Runs `work`, and returns a `LanguageError` instead of throwing it. */
export function attempt<T>(work: () => T): T | LanguageError {
  try {
    return work();
  } catch (error) {
    if (error instanceof LanguageError) return error;
    throw error;
  }
}

/** Runs `work`, and returns a `LimitError` instead of throwing it. */
export function withinLimits<T>(work: () => T): T | LimitError {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) return error;
    throw error;
  }
}

export function orThrow<T>(result: T | LanguageError): T {
  if (result instanceof LanguageError) throw result;
  return result;
}
