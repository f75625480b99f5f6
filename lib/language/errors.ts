/** Text that Teleport also fails on: a broken regex, template or expression. It is an outcome, not a fault. */
export class LanguageError extends Error {
  override name = "LanguageError";
}

/** Text past one of our own limits. Teleport may well accept it, so no decision can be drawn from it. */
export class LimitError extends Error {
  override name = "LimitError";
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

export function orThrow<T>(result: T | LanguageError): T {
  if (result instanceof LanguageError) throw result;
  return result;
}
