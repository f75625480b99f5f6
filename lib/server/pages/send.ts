import type { IncomingMessage, ServerResponse } from "node:http";
import { compressed } from "./compress";
import type { RenderedPage } from "./render";

export async function sendPage(request: IncomingMessage, response: ServerResponse, page: RenderedPage): Promise<void> {
  const { status, headers, body } = compressed(page, request.headers);
  const variesBy = String(headers.vary ?? "").match(/[^,\s]+/g) ?? [];
  const vary = [...new Set([...variesBy, "Accept-Encoding"])].join(", ");
  response.writeHead(status, { ...headers, vary, "content-length": body.length });
  response.end(body);
}
