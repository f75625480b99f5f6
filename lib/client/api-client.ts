import { setTimeout as sleep } from "node:timers/promises";
import { Replay } from "./replay";
import { retryAfterMs } from "./retry-after";

/** For how long a request that is told to slow down is sent again. */
const THROTTLED_PATIENCE_MS = 60_000;

/** A console's refusal, or with the code `unreachable`, the lack of any answer from it. */
export class ApiError extends Error {
  override readonly name = "ApiError";

  constructor(
    readonly code: string,
    message: string,
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export interface ApiRequest {
  query?: Record<string, string | number | boolean | readonly string[] | undefined>;
  headers?: Record<string, string>;
  body?: BodyInit;
  json?: unknown;
  signal?: AbortSignal;
  /** A refusal with this status is returned, not thrown, as its body says more than the error. */
  expect?: number;
}

export function rootCause(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError) return rootCause(error.errors[0]);
  return error.cause ? rootCause(error.cause) : error.message;
}

async function refusalIn(response: Response, origin: string): Promise<ApiError> {
  const { status } = response;
  const body = (await response.json().catch(() => undefined)) as { error?: Record<string, unknown> } | undefined;
  const { code, message } = body?.error ?? {};
  if (typeof code === "string" && typeof message === "string") return new ApiError(code, message, status);
  return new ApiError("unexpected", `${origin} answered with status ${status}, and not as Gatehouse does`, status);
}

function sendOnce(url: URL, init: RequestInit): Promise<Response> {
  return fetch(url, init).catch((cause: unknown) => {
    if (init.signal?.aborted) throw cause;
    throw new ApiError("unreachable", `cannot reach ${url.origin}: ${rootCause(cause)}`, undefined, { cause });
  });
}

/** A request that gets a 429 was not acted on, so it is safe to repeat whatever its method. */
async function sendPatiently(url: URL, init: RequestInit, replay?: Replay): Promise<Response> {
  const deadline = performance.now() + THROTTLED_PATIENCE_MS;
  for (;;) {
    const response = await sendOnce(url, replay ? { ...init, body: replay.start() } : init);
    const waitMs = response.status === 429 ? retryAfterMs(response.headers.get("retry-after")) : undefined;
    if (waitMs === undefined || performance.now() + waitMs > deadline || replay?.isPossible === false) return response;
    replay?.stop();
    await response.body?.cancel().catch(() => {});
    // Partly at random, so that those who were refused together do not come back together.
    await sleep(waitMs + 100 + 400 * Math.random(), undefined, { signal: init.signal ?? undefined }).catch(() =>
      init.signal?.throwIfAborted(),
    );
  }
}

async function send(url: URL, init: RequestInit, expect?: number): Promise<Response> {
  const replay = init.body instanceof ReadableStream ? new Replay(init.body) : undefined;
  try {
    const response = await sendPatiently(url, init, replay);
    if (!response.ok && response.status !== expect) throw await refusalIn(response, url.origin);
    return response;
  } catch (error) {
    void replay?.close();
    throw error;
  }
}

/** For the one request that comes before there is a token: the start of a login. */
export async function postAsStranger<T>(url: URL, json: unknown): Promise<T> {
  const headers = { "Content-Type": "application/json" };
  const response = await send(url, { method: "POST", headers, body: JSON.stringify(json), redirect: "manual" });
  return (await response.json()) as T;
}

/** A remote console's HTTP API. */
export class ApiClient {
  readonly origin: string;
  readonly #authorization: Record<string, string>;
  readonly #dispatcher: object | undefined;

  /** `dispatcher` is an agent of undici's. One with a client certificate needs no token. */
  constructor({ addr, token, dispatcher }: { addr: string; token?: string; dispatcher?: object }) {
    this.origin = new URL(addr).origin;
    this.#authorization = token === undefined ? {} : { Authorization: `Bearer ${token}` };
    this.#dispatcher = dispatcher;
  }

  /** `path` is below `/api/v1`. Throws `ApiError` unless the status is a success. A 429 is waited out. */
  async request(
    method: string,
    path: string,
    { query = {}, headers, body, json, signal, expect }: ApiRequest = {},
  ): Promise<Response> {
    const url = new URL(`/api/v1${path}`, this.origin);
    for (const [name, value] of Object.entries(query))
      for (const each of [value ?? []].flat()) url.searchParams.append(name, String(each));
    const type = json === undefined ? undefined : { "Content-Type": "application/json" };
    // Node wants `duplex` for a body that is a stream.
    const init: RequestInit & { duplex: "half"; dispatcher?: object } = {
      method,
      signal,
      headers: { ...type, ...headers, ...this.#authorization },
      body: json === undefined ? body : JSON.stringify(json),
      // With "error", Node stops passing an abort on to the response once garbage has been collected.
      redirect: "manual",
      duplex: "half",
      dispatcher: this.#dispatcher,
    };
    return send(url, init, expect);
  }
}
