/** The outcome of work on another thread, in a form that keeps refusals and outages apart from faults. */
import { type ErrorCode, isServiceError, ServiceError } from "@/lib/server/errors";
import { outageIn, StoreOutage } from "@/lib/server/store/outage";

export type Reply =
  { result: unknown } | { refusal: { code: ErrorCode; message: string } } | { outage: string } | { fault: string };

function describe(error: unknown): Reply {
  const outage = outageIn(error);
  if (outage) return { outage: outage.message };
  if (isServiceError(error)) return { refusal: { code: error.code, message: error.message } };
  return { fault: error instanceof Error ? (error.stack ?? error.message) : String(error) };
}

export function replyOf(work: Promise<unknown>): Promise<Reply> {
  return work.then((result) => ({ result }), describe);
}

/** Throws what the work threw. */
export function resultOf(reply: Reply): unknown {
  if ("refusal" in reply) throw new ServiceError(reply.refusal.code, reply.refusal.message);
  if ("outage" in reply) throw new StoreOutage(reply.outage);
  if ("fault" in reply) throw new Error(reply.fault);
  return reply.result;
}
