/** Server-sent events. `route` ends such a stream when its reader is locked out, or the server stops. */
import { whenAborted } from "./when-aborted";

/** A reader that is this far behind is dropped, and starts afresh when it connects again. */
const MAX_BACKLOG_BYTES = 8 * 2 ** 20;
const MAX_BACKLOG_MS = 30_000;

export interface EventStream {
  /** Takes whole events. The same bytes may go to any number of streams. */
  send(events: Uint8Array): void;
  end(): void;
  /** Aborts when the stream is over, whichever side ends it. */
  readonly over: AbortSignal;
}

export function encodeEvent(name: string, data: unknown): Uint8Array {
  return Buffer.from(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
}

const streams = new WeakMap<Response, EventStream>();

/** If `eventStream` made the response. */
export function eventStreamOf(response: Response): EventStream | undefined {
  return streams.get(response);
}

/** `start` returns what to do when the stream is over. */
export function eventStream(start: (stream: EventStream) => () => void): Response {
  const over = new AbortController();
  let controller!: ReadableStreamDefaultController<Uint8Array>;
  let behindSince: number | undefined;
  const body = new ReadableStream<Uint8Array>(
    { start: (given) => void (controller = given), cancel: () => over.abort() },
    { highWaterMark: 0, size: (events) => events.byteLength },
  );

  const stream: EventStream = {
    over: over.signal,
    send(events) {
      if (over.signal.aborted) return;
      const backlog = -(controller.desiredSize ?? 0);
      behindSince = backlog > 0 ? (behindSince ?? performance.now()) : undefined;
      const tooLate = behindSince !== undefined && performance.now() - behindSince > MAX_BACKLOG_MS;
      if (backlog <= MAX_BACKLOG_BYTES && !tooLate) return controller.enqueue(events);
      controller.error(new Error("an event stream was dropped because its reader fell behind"));
      over.abort();
    },
    end() {
      if (!over.signal.aborted) controller.close();
      over.abort();
    },
  };
  whenAborted(over.signal, start(stream));

  // Neither Next nor a proxy may compress it or hold it back.
  const passThrough = { "Cache-Control": "no-store, no-transform", "X-Accel-Buffering": "no" };
  const headers = { "Content-Type": "text/event-stream", Connection: "close", ...passThrough };
  const response = new Response(body, { headers });
  streams.set(response, stream);
  return response;
}
