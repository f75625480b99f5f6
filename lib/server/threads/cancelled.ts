import { ServiceError } from "@/lib/server/errors";

/** For a task that nobody waits for any more by the time its turn comes. */
export function cancelled(): ServiceError {
  return new ServiceError("refused", "the request was cancelled");
}
