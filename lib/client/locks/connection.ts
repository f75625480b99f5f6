import { createParser } from "eventsource-parser";
import { ApiError, type ApiClient, type ApiRequest } from "@/lib/client/api-client";
import { decodeJson } from "@/lib/common/json";
import { HEARTBEAT_MS, type WatchEvent } from "@/lib/locks/watch-events";

/** A connection is silent once it has missed this many heartbeats. */
const HEARTBEATS_MISSED = 3;

export const USUAL_SILENCE_MS = HEARTBEATS_MISSED * HEARTBEAT_MS.usual;

interface ConnectionOptions {
  query: ApiRequest["query"];
  silentAfterMs: number;
  signal: AbortSignal;
  onEvent(event: WatchEvent): void;
}

/** Follows one connection to the lock stream, and throws why it ended: with the code `silent` if it just fell quiet. */
export async function followStream(client: ApiClient, options: ConnectionOptions): Promise<never> {
  const { silentAfterMs, onEvent } = options;
  const over = new AbortController();
  const silent = new ApiError("silent", `${client.origin} has sent nothing for ${silentAfterMs} ms`);
  const silence = setTimeout(() => over.abort(silent), silentAfterMs);
  const stop = (): void => over.abort();
  options.signal.addEventListener("abort", stop);

  const parser = createParser({
    onEvent({ event: type, data }) {
      const event = { type, data: decodeJson(data) } as WatchEvent;
      if (event.type === "refused") throw new ApiError(event.data.code, event.data.message);
      onEvent(event);
    },
  });
  try {
    const wanted = Math.floor(silentAfterMs / HEARTBEATS_MISSED);
    const query = { ...options.query, heartbeat_ms: Math.min(Math.max(wanted, HEARTBEAT_MS.least), HEARTBEAT_MS.most) };
    const headers = { Accept: "text/event-stream" };
    const { body } = await client.request("GET", "/locks/watch", { query, headers, signal: over.signal });
    const decoder = new TextDecoder();
    for await (const chunk of body ?? []) {
      silence.refresh();
      parser.feed(decoder.decode(chunk, { stream: true }));
    }
    throw new ApiError("unreachable", `${client.origin} ended the stream of locks`);
  } finally {
    clearTimeout(silence);
    options.signal.removeEventListener("abort", stop);
    stop();
  }
}
