/** Ends a request's upload and its response the moment that its sender is locked out or loses their credential. */
import { setMaxListeners } from "node:events";
import { NextRequest } from "next/server";
import { trackRequest } from "@/lib/server/auth/open-requests";
import type { Context } from "@/lib/server/context";
import type { ServiceError } from "@/lib/server/errors";
import { getRuntime } from "@/lib/server/runtime";
import { encodeEvent, isEventStream } from "./event-stream";

type Body = ReadableStream<Uint8Array>;
type Controller = ReadableStreamDefaultController<Uint8Array>;

/** Ways for a body to end early: when the signal aborts, the function has the last word on the stream. */
type Endings = [AbortSignal, (controller: Controller) => void][];

/** Passes `source` on as it is asked for, until it ends or one of the `endings` comes first. */
function relay(
  source: Body,
  endings: Endings,
  over: (complete: boolean, reader: { cancel(): Promise<void> }) => void,
): Body {
  const reader = source.getReader();
  const removals: (() => void)[] = [];
  let open = true;
  const finish = (complete: boolean, last?: () => void): void => {
    if (!open) return;
    open = false;
    last?.();
    for (const remove of removals) remove();
    over(complete, reader);
  };

  const relaying: UnderlyingDefaultSource<Uint8Array> = {
    start(controller) {
      for (const [signal, end] of endings) {
        const listener = (): void => finish(false, () => end(controller));
        if (signal.aborted) return listener();
        signal.addEventListener("abort", listener);
        removals.push(() => signal.removeEventListener("abort", listener));
      }
    },
    pull: (controller) =>
      reader.read().then(
        ({ done, value }) => (done ? finish(true, () => controller.close()) : void (open && controller.enqueue(value))),
        (error: unknown) => finish(true, () => controller.error(error)),
      ),
    cancel: () => finish(false),
  };
  return new ReadableStream(relaying, { highWaterMark: 0 });
}

/** The same request, but its signal aborts and its body throws when `refused` does. */
function guardRequest(request: NextRequest, refused: AbortSignal): NextRequest {
  const { url, method, headers } = request;
  // An upload that is cut is not cancelled, as that would close the connection before the refusal has been sent.
  const body = request.body && relay(request.body, [[refused, (stream) => stream.error(refused.reason)]], () => {});
  const signal = AbortSignal.any([request.signal, refused]);
  return new NextRequest(url, { method, headers, body, signal, duplex: "half" });
}

/** A change that was made is confirmed, even to someone whom it has locked out. */
function isReceipt({ method }: NextRequest, response: Response): boolean {
  return method !== "GET" && /^application\/(json|yaml)\b/.test(response.headers.get("content-type") ?? "");
}

function eventStreamEndings(refused: AbortSignal, outdated: AbortSignal): Endings {
  const { stopping } = getRuntime();
  setMaxListeners(0, stopping);
  const close = (stream: Controller): void => stream.close();
  const refuse = (stream: Controller): void => {
    const { code, message } = refused.reason as ServiceError;
    stream.enqueue(encodeEvent("refused", { code, message }));
    stream.close();
  };
  // A reader whose rights have changed connects again, and is judged anew.
  return [
    [refused, refuse],
    [outdated, close],
    [stopping, close],
  ];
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
  if (request.method === "HEAD") await response.body?.cancel();
  if (!response.body || request.method === "HEAD" || isReceipt(request, response)) {
    release();
    return request.method === "HEAD" ? new Response(null, response) : response;
  }

  // A download breaks off and does not end, so that nobody takes a part for the whole.
  const endings: Endings = isEventStream(response)
    ? eventStreamEndings(refused.signal, outdated.signal)
    : [[refused.signal, (stream) => stream.error(refused.signal.reason)]];
  const body = relay(response.body, [...endings, [request.signal, (stream) => stream.close()]], (complete, source) => {
    release();
    if (!complete) source.cancel().catch(() => {});
  });
  return new Response(body, response);
}
