/** How each refusal looks over HTTP and on the command line. */
const OUTCOMES = {
  invalid: { status: 400, exitCode: 2 },
  unauthenticated: { status: 401, exitCode: 1 },
  forbidden: { status: 403, exitCode: 1 },
  locked: { status: 403, exitCode: 1 },
  not_found: { status: 404, exitCode: 1 },
  already_exists: { status: 409, exitCode: 1 },
  stale_revision: { status: 409, exitCode: 1 },
  refused: { status: 409, exitCode: 1 },
  too_large: { status: 413, exitCode: 2 },
  throttled: { status: 429, exitCode: 1 },
  unavailable: { status: 503, exitCode: 1 },
} as const;

export type ErrorCode = keyof typeof OUTCOMES;

export const ERROR_CODES = Object.keys(OUTCOMES) as ErrorCode[];

const BRAND = Symbol.for("gatehouse.ServiceError");

/** A refusal whose message is fit to show to whoever asked. Any other error is a fault of ours. */
export class ServiceError extends Error {
  override readonly name = "ServiceError";
  readonly [BRAND] = true;
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }

  get status(): number {
    return OUTCOMES[this.code].status;
  }

  get exitCode(): 1 | 2 {
    return OUTCOMES[this.code].exitCode;
  }
}

/** Use this, not `instanceof`: the command line's bundle and Next's each hold their own copy of the class. */
export function isServiceError(error: unknown, code?: ErrorCode): error is ServiceError {
  return error instanceof Error && BRAND in error && (code === undefined || (error as ServiceError).code === code);
}
