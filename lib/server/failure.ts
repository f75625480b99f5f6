import type { Diagnostic, InvalidResourceError } from "@/lib/resources/diagnostic";
import { isServiceError, ServiceError, type ErrorCode } from "@/lib/server/errors";
import { currentRequest } from "@/lib/server/http/current-request";
import { logFault } from "@/lib/server/log";
import { outageIn } from "@/lib/server/store/outage";

/** An error as the API and server actions report it. */
export interface Failure {
  code: ErrorCode | "internal";
  message: string;
  diagnostics?: readonly Diagnostic[];
}

/** Refusals are passed on. Anything else is logged, and kept from whoever asked. */
export function describeFailure(error: unknown): { status: number; failure: Failure } {
  if (isServiceError(error)) return { status: error.status, failure: { code: error.code, message: error.message } };
  if (error instanceof Error && error.name === "InvalidResourceError") {
    const { status, failure } = describeFailure(new ServiceError("invalid", error.message));
    return { status, failure: { ...failure, diagnostics: (error as InvalidResourceError).diagnostics } };
  }
  logFault(error);
  const outage = outageIn(error);
  if (outage) return describeFailure(new ServiceError("unavailable", outage.message));
  const id = currentRequest()?.id;
  const message = `something went wrong; the server's log says what${id ? `, under request ${id}` : ""}`;
  return { status: 500, failure: { code: "internal", message } };
}
