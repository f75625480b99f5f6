import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { log } from "@/lib/server/log";
import { measure } from "@/lib/server/metrics/measure";
import { duringRequest, type RequestNotes } from "./current-request";
import { ADDRESS_HEADER } from "./request-headers";
import { isRoutine } from "./routes";

/** As in nginx: the client left before there was an answer. */
const CLIENT_LEFT = 499;
const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

/** Runs `answer` with an id for the request, and logs and counts the outcome. `route` is a pattern, never the client's own path. */
export function observe<T>(
  request: IncomingMessage,
  response: ServerResponse,
  { route, routine = isRoutine(route) }: { route: string; routine?: boolean },
  answer: () => T,
): T {
  const notes: RequestNotes = { id: randomBytes(8).toString("hex") };
  const [started, peer] = [performance.now(), request.socket.remoteAddress];
  // Until `protect` has set it, this header is the client's.
  delete request.headers[ADDRESS_HEADER];
  response.setHeader("X-Request-Id", notes.id);
  measure("openRequests", 1);
  response.once("close", () => {
    notes.over = true;
    const durationMs = Math.round((performance.now() - started) * 10) / 10;
    const status = response.headersSent ? response.statusCode : CLIENT_LEFT;
    measure("openRequests", -1);
    measure("requests", 1, { method: METHODS.find((each) => each === request.method) ?? "other", route, status });
    const isStream = String(response.getHeader("Content-Type")).startsWith("text/event-stream");
    if (!isStream) measure("requestSeconds", durationMs / 1000, { route });
    log[status >= 500 ? "warn" : routine && status < 400 ? "debug" : "info"]("request", {
      requestId: notes.id,
      method: request.method,
      route,
      status,
      durationMs,
      user: notes.user,
      thread: notes.thread,
      address: request.headers[ADDRESS_HEADER] ?? peer,
      cutOff: response.writableFinished || isStream ? undefined : true,
    });
  });
  return duringRequest(notes, answer);
}
