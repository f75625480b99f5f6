/** Next's answer to a request for a page, as plain data that can pass between threads. */
import { once } from "node:events";
import { IncomingMessage, ServerResponse, type IncomingHttpHeaders, type OutgoingHttpHeaders } from "node:http";
import { Socket } from "node:net";
import type { Handler } from "@/lib/server/http/next-app";

export interface PageRequest {
  url: string;
  headers: IncomingHttpHeaders;
  /** Whether it came over TLS. */
  encrypted: boolean;
}

export interface RenderedPage {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Uint8Array;
}

class CollectedResponse extends ServerResponse {
  readonly chunks: Uint8Array[] = [];

  override flushHeaders(): void {}

  override write(chunk: string | Uint8Array): boolean {
    this.chunks.push(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
    return true;
  }

  override end(chunk?: unknown): this {
    if (this.finished) return this;
    if (typeof chunk === "string" || chunk instanceof Uint8Array) this.write(chunk);
    this.finished = true;
    process.nextTick(() => ["finish", "close"].forEach((event) => this.emit(event)));
    return this;
  }

  /** Half a page must not pass for the whole. */
  override destroy(cause?: Error): this {
    if (!this.finished) this.emit("error", new Error("the page broke off", { cause }));
    return this;
  }
}

export async function renderPage(handle: Handler, { url, headers, encrypted }: PageRequest): Promise<RenderedPage> {
  const request = new IncomingMessage(Object.assign(new Socket(), { encrypted }));
  // The whole page is compressed in one go afterwards, where Next would flush a stream for each piece of it.
  Object.assign(request, {
    method: "GET",
    url,
    headers: { ...headers, "accept-encoding": "identity" },
    complete: true,
  });
  request.push(null);
  const response = new CollectedResponse(request);
  await Promise.all([once(response, "close"), handle(request, response)]);
  // Next holds on to the response for a while, and would keep the pieces with it.
  const body = Buffer.concat(response.chunks.splice(0));
  return { status: response.statusCode, headers: { ...response.getHeaders() }, body };
}
