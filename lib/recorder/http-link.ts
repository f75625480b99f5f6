import { ApiClient, ApiError, type ApiRequest } from "@/lib/client/api-client";
import { watchLocks } from "@/lib/client/locks/watcher";
import type { SliceReceipt, Tracker } from "@/lib/recording/upload-protocol";
import { codeOf, refusesToken, type ConsoleLink } from "./link";

const TIMEOUT_MS = 10_000;

async function ask<T>(
  client: ApiClient,
  method: string,
  path: string,
  request: ApiRequest,
  timeoutMs = TIMEOUT_MS,
): Promise<T> {
  try {
    const response = await client.request(method, path, { ...request, signal: AbortSignal.timeout(timeoutMs) });
    return (await response.json()) as T;
  } catch (cause) {
    if (cause instanceof ApiError) throw cause;
    throw new ApiError("unreachable", `${client.origin} did not answer`, undefined, { cause });
  }
}

export function httpLink({ addr, token }: { addr: string; token: string }): ConsoleLink {
  const client = new ApiClient({ addr, token });
  const tickets = new Map<string, ApiClient>();
  return {
    settings: () => ask(client, "GET", "/sessions/recorder", {}),

    async track(sid, start) {
      const { ticket } = await ask<Tracker>(client, "PUT", `/sessions/${sid}/tracker`, { json: { start } });
      if (ticket) tickets.set(sid, new ApiClient({ addr, token: ticket }));
    },

    async send(sid, parts, { last, timeoutMs }) {
      const request = {
        query: { last },
        headers: { "Content-Type": "application/octet-stream" },
        body: new Uint8Array(parts),
      };
      const post = (as: ApiClient): Promise<SliceReceipt> =>
        ask(as, "POST", `/sessions/${sid}/slices`, request, timeoutMs);
      try {
        return await post(client);
      } catch (refusal) {
        const ticket = tickets.get(sid);
        if (!ticket || !refusesToken(refusal)) throw refusal;
        return post(ticket).catch((error: unknown) =>
          Promise.reject(codeOf(error) === "unauthenticated" ? refusal : error),
        );
      }
    },

    guard(self, initialMode, onRefused) {
      const onStatus = (_: unknown, cause?: Error): void =>
        void (cause && refusesToken(cause) && onRefused(cause.message));
      const watcher = watchLocks({ addr, token, self, initialMode, onStatus });
      const begin = (): void => {
        const verdict = watcher.check();
        if (verdict.allowed) watcher.guard({}, ({ message }) => onRefused(message));
        else onRefused(verdict.message);
      };
      return { ready: watcher.ready.then(begin, begin), close: () => watcher.close() };
    },
  };
}
