import type { Diagnostic, InvalidResourceError } from "@/lib/resources/diagnostic";
import { diskFaultIn } from "@/lib/server/disk-faults";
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

/** Words fit to show, for a fault that lies with the database or the disk. */
export function explainFault(error: unknown): string | undefined {
  return (outageIn(error) ?? diskFaultIn(error))?.message;
}

/** How Node ends the body of a request whose connection has gone. That is no fault, and the request's own line tells of it. */
function isCutOff(error: unknown): boolean {
  return error instanceof Error && error.message === "aborted" && "code" in error && error.code === "ECONNRESET";
}

/** Refusals are passed on. Anything else is logged, and kept from whoever asked unless it can be explained. */
export function describeFailure(error: unknown): { status: number; failure: Failure } {
  if (isServiceError(error)) return { status: error.status, failure: { code: error.code, message: error.message } };
  if (error instanceof Error && error.name === "InvalidResourceError") {
    const { status, failure } = describeFailure(new ServiceError("invalid", error.message));
    return { status, failure: { ...failure, diagnostics: (error as InvalidResourceError).diagnostics } };
  }
  const id = currentRequest()?.id;
  if (!id && isCutOff(error)) return describeFailure(new ServiceError("invalid", "the request's body was cut off"));
  logFault(error);
  const explained = explainFault(error);
  if (explained) return describeFailure(new ServiceError("unavailable", explained));
  const message = `something went wrong; the server's log says what${id ? `, under request ${id}` : ""}`;
  return { status: 500, failure: { code: "internal", message } };
}
