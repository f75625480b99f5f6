/** A chat completions server on loopback that answers as told. No real model is involved. */
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import { listenOnLoopback } from "@/lib/testing/loopback";

export const KEY = "k3y-of-the-provider-0123456789";

export interface Call {
  path: string;
  headers: IncomingHttpHeaders;
  body: { messages: { role: string; content: string }[]; response_format?: { type: string } } & Record<string, unknown>;
  atMs: number;
}

export type Behaviour = (response: ServerResponse, call: Call) => unknown;

export const ANSWER = {
  title: "Checked the deployment",
  summary: "Printed a **marker**.",
  risk_level: "medium",
  needs_review: true,
  timeline: [
    { time: "0:03", title: "Printed the marker", quote: "echo deploy-marker-7731" },
    { time: "0:05", title: "Wiped the disk", quote: "mkfs /dev/sda" },
  ],
};

export const replying =
  (body: unknown, status = 200, headers = {}): Behaviour =>
  (response) =>
    response.writeHead(status, { "Content-Type": "application/json", ...headers }).end(JSON.stringify(body));

export function saying(content: string | null, finish_reason = "stop"): Behaviour {
  const usage = { prompt_tokens: 900, completion_tokens: 100, total_tokens: 1000 };
  return replying({ choices: [{ index: 0, finish_reason, message: { role: "assistant", content } }], usage });
}

export const answering = (changes: object = {}) => saying(JSON.stringify({ ...ANSWER, ...changes }));

export const failing = (status: number, code: string | null, message: string, headers = {}) =>
  replying({ error: { message, type: "error", param: null, code } }, status, headers);

export const hanging: Behaviour = () => {};

/** The behaviours are used in turn, and the last one from then on. */
export async function startStandIn(...script: Behaviour[]) {
  const calls: Call[] = [];
  const server = createServer(async (request, response) => {
    const body = await json(request).catch(() => undefined);
    if (!body) return;
    const call = { path: request.url, headers: request.headers, body, atMs: Date.now() } as Call;
    calls.push(call);
    const given = request.headers.authorization?.replace("Bearer ", "") ?? "";
    const behaviour =
      call.path !== "/v1/chat/completions"
        ? failing(404, null, "Invalid URL")
        : given !== KEY
          ? failing(401, "invalid_api_key", `Incorrect API key provided: ${given}`)
          : ((script.length > 1 ? script.shift() : script[0]) ?? answering());
    behaviour(response, call);
  });
  const port = await listenOnLoopback(server);
  const close = () => void server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${port}/v1`, calls, close };
}

export function resourceText(kind: string, name: string, spec: object, labels?: object): string {
  return `${JSON.stringify({ kind: `inference_${kind}`, version: "v1", metadata: { name, labels }, spec })}\n`;
}

/** The secret `key`, the model `small` and the policy `all`. */
export function setupText(
  url: string,
  { key = KEY, labels = undefined, ...spec }: Record<string, unknown> = {},
): string {
  const openai = { openai_model_id: "gpt-test", api_key_secret_ref: "key", base_url: url };
  return [
    resourceText("secret", "key", { value: key }),
    resourceText("model", "small", { openai, ...spec }, labels as object),
    resourceText("policy", "all", { kinds: ["ssh", "k8s", "db"], model: "small" }),
  ].join("---\n");
}
