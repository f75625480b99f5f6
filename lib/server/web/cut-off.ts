/** Ends a request's upload and its response the moment that its sender is locked out or loses their credential. */
import { setMaxListeners } from "node:events";
import { NextRequest } from "next/server";
import { trackRequest } from "@/lib/server/auth/open-requests";
import type { Context } from "@/lib/server/context";
import type { ServiceError } from "@/lib/server/errors";
import { getRuntime } from "@/lib/server/runtime";
import { encodeEvent, eventStreamOf, type EventStream } from "./event-stream";
import { whenAborted } from "./when-aborted";

interface Relay {
  body: ReadableStream<Uint8Array>;
  /** Aborts when the body has ended, broken off or been cancelled. */
  over: AbortSignal;
}

/** Passes on what `source` gives, as it is asked for, and breaks off with the reason of `refused`. */
function relay(source: ReadableStreamDefaultReader<Uint8Array>, refused: AbortSignal): Relay {
  const over = new AbortController();
  const finish = (last: () => void): void => {
    if (!over.signal.aborted) last();
    over.abort();
  };
  const relaying: UnderlyingDefaultSource<Uint8Array> = {
    start: (stream) => whenAborted(refused, () => finish(() => stream.error(refused.reason)), over.signal),
    async pull(stream) {
      try {
        const { done, value } = await source.read();
        if (done) finish(() => stream.close());
        else if (!over.signal.aborted) stream.enqueue(value);
      } catch (error) {
        finish(() => stream.error(error));
      }
    },
    cancel: () => over.abort(),
  };
  return { body: new ReadableStream(relaying, { highWaterMark: 0 }), over: over.signal };
}

/** The same request, but its signal aborts and its body throws when `refused` does. */
function guardRequest(request: NextRequest, refused: AbortSignal): NextRequest {
  const { url, method, headers } = request;
  // An upload that is cut is not cancelled, as that would close the connection before the refusal has been sent.
  const body = request.body && relay(request.body.getReader(), refused).body;
  const signal = AbortSignal.any([request.signal, refused]);
  return new NextRequest(url, { method, headers, body, signal, duplex: "half" });
}

function guardEventStream(stream: EventStream, refused: AbortSignal, endings: AbortSignal[]): void {
  const refuse = (): void => {
    const { code, message } = refused.reason as ServiceError;
    stream.send(encodeEvent("refused", { code, message }));
    stream.end();
  };
  whenAborted(refused, refuse, stream.over);
  for (const ending of endings) whenAborted(ending, () => stream.end(), stream.over);
}

/** A change that was made is confirmed, even to someone whom it has locked out. */
function isReceipt({ method }: NextRequest, response: Response): boolean {
  return method !== "GET" && /^application\/(json|yaml)\b/.test(response.headers.get("content-type") ?? "");
}

export async function withCutOff(
  context: Context,
  request: NextRequest,
  handle: (request: NextRequest) => Response | Promise<Response>,
): Promise<Response> {
  const [refused, outdated] = [new AbortController(), new AbortController()];
  const release = trackRequest(context, { cut: (why) => refused.abort(why), rightsChanged: () => outdated.abort() });
  let response: Response;
  try {
    response = await handle(guardRequest(request, refused.signal));
    if (request.method === "GET" && refused.signal.aborted) {
      await response.body?.cancel();
      throw refused.signal.reason;
    }
  } catch (error) {
    release();
    // Whatever the handler made of a body that broke off, the refusal is the cause.
    throw refused.signal.aborted ? refused.signal.reason : error;
  }

  // Next answers HEAD with the handler for GET, and never reads the body.
  if (request.method === "HEAD") {
    release();
    await response.body?.cancel();
    return new Response(null, response);
  }
  if (!response.body || isReceipt(request, response)) {
    release();
    return response;
  }

  const events = eventStreamOf(response);
  if (events) {
    const { stopping } = getRuntime();
    setMaxListeners(0, stopping);
    whenAborted(events.over, release);
    // A reader whose rights have changed connects again, and is judged anew.
    guardEventStream(events, refused.signal, [outdated.signal, stopping, request.signal]);
    return response;
  }

  // A download breaks off and does not end, so that nobody takes a part for the whole.
  const source = response.body.getReader();
  const { body, over } = relay(source, refused.signal);
  const letGo = (): void => {
    release();
    source.cancel().catch(() => {});
  };
  whenAborted(over, letGo);
  whenAborted(request.signal, letGo, over);
  return new Response(body, response);
}
