/** Server-sent events. `route` ends such a stream when its reader is locked out, or the server stops. */

const EVENT_STREAM = "text/event-stream";

/** A reader that is this far behind is dropped, and starts afresh when it connects again. */
const MAX_BACKLOG_BYTES = 8 * 2 ** 20;
const MAX_BACKLOG_MS = 30_000;

export interface EventStream {
  /** Takes whole events. The same bytes may go to any number of streams. */
  send(events: Uint8Array): void;
  end(): void;
}

export function encodeEvent(name: string, data: unknown): Uint8Array {
  return Buffer.from(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
}

export function isEventStream(response: Response): boolean {
  return response.headers.get("content-type")?.startsWith(EVENT_STREAM) ?? false;
}

/** `start` returns what to do when the stream is over, whichever side ends it. */
export function eventStream(start: (stream: EventStream) => () => void): Response {
  let open = true;
  let cleanUp: (() => void) | undefined;
  let behindSince: number | undefined;
  const finish = (): void => {
    open = false;
    cleanUp?.();
    cleanUp = undefined;
  };

  const source: UnderlyingDefaultSource<Uint8Array> = {
    start(controller) {
      const send = (events: Uint8Array): void => {
        if (!open) return;
        const backlog = -(controller.desiredSize ?? 0);
        behindSince = backlog > 0 ? (behindSince ?? performance.now()) : undefined;
        const tooLate = behindSince !== undefined && performance.now() - behindSince > MAX_BACKLOG_MS;
        if (backlog <= MAX_BACKLOG_BYTES && !tooLate) return controller.enqueue(events);
        controller.error(new Error("an event stream was dropped because its reader fell behind"));
        finish();
      };
      const end = (): void => {
        if (open) controller.close();
        finish();
      };
      cleanUp = start({ send, end });
      if (!open) finish();
    },
    cancel: finish,
  };

  const body = new ReadableStream(source, { highWaterMark: 0, size: (events) => events.byteLength });
  // Neither Next nor a proxy may compress it or hold it back.
  const passThrough = { "Cache-Control": "no-store, no-transform", "X-Accel-Buffering": "no" };
  return new Response(body, { headers: { "Content-Type": EVENT_STREAM, Connection: "close", ...passThrough } });
}
