const BRAND = Symbol.for("gatehouse.StoreOutage");

/**
 * The database cannot be used for now, and the same call may succeed later. It is no `ServiceError`, so that nothing
 * which handles refusals takes it for an answer, such as that a session has ended. Its message is fit to show.
 */
export class StoreOutage extends Error {
  override readonly name = "StoreOutage";
  readonly [BRAND] = true;
}

/** The outage that `error` is, or was caused by. Not `instanceof`: each bundle has its own copy of the class. */
export function outageIn(error: unknown, causes = 10): StoreOutage | undefined {
  if (!(error instanceof Error) || causes < 0) return undefined;
  return BRAND in error ? (error as StoreOutage) : outageIn(error.cause, causes - 1);
}
