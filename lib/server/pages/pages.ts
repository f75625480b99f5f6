/** Answers requests for pages: on this thread, and on further ones when it cannot keep up. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { performance } from "node:perf_hooks";
import type { Handler } from "@/lib/server/http/next-app";
import { logFault } from "@/lib/server/log";
import { PLAIN_PAGE_HEADERS, renderPlainPage } from "@/lib/server/sso/plain-page";
import { FurtherThreads, type ThreadOptions } from "./further-threads";
import { renderPage, type RenderedPage } from "./render";
import { RenderQueue, type Renderer } from "./render-queue";
import { sendPage } from "./send";

const OWN_TURNS = 2;
/** With so many pages waiting, further threads are worth their start. */
const BACKLOG = 8;

/** For a page that broke off, or whose thread ended. Next shows all other faults itself. */
function failedPage(error: unknown): RenderedPage {
  logFault(error);
  const paragraphs = ["Load the page again. If that does not help, the server's log has the cause."];
  return {
    status: 500,
    headers: PLAIN_PAGE_HEADERS,
    body: Buffer.from(renderPlainPage({ title: "This failed to load", paragraphs })),
  };
}

export class Pages {
  readonly #queue: RenderQueue;
  readonly #threads: FurtherThreads;

  constructor(handle: Handler, threads: ThreadOptions) {
    const own: Renderer = {
      render: (request) => renderPage(handle, request),
      idleMs: () => performance.nodeTiming.idleTime,
    };
    this.#queue = new RenderQueue(own, OWN_TURNS);
    this.#threads = new FurtherThreads(this.#queue, threads);
  }

  async answer(request: IncomingMessage, response: ServerResponse, ownThreadOnly: boolean): Promise<void> {
    if (!ownThreadOnly && this.#queue.length >= BACKLOG) this.#threads.want();
    const { url = "/", headers, socket } = request;
    const page = await this.#queue
      .render({ url, headers, encrypted: "encrypted" in socket }, { ownThreadOnly, isGone: () => response.destroyed })
      .catch(failedPage);
    if (page) await sendPage(request, response, page);
  }

  close(): Promise<void> {
    return this.#threads.close();
  }
}
