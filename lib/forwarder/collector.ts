import http from "node:http";
import https from "node:https";
import { retryAfterMs } from "@/lib/client/retry-after";
import { loadTlsFiles } from "./credentials";
import { BusyError } from "./errors";
import type { Settings } from "./settings/table";

/** An answer that may be about the events. Any other failure is about the collector or the way to it. */
export interface Refusal {
  status: number;
  reason: string;
}

interface Answer extends Refusal {
  waitMs?: number;
}

const REFUSALS = [400, 413, 422];
const EXCHANGE_TIMEOUT_MS = 30_000;
const CONTINUE_TIMEOUT_MS = 1000;
const LONGEST_REASON = 200;
/** A smaller body is written in one go, so no answer can cut it short. */
const LARGE_BODY_BYTES = 2 ** 14;

/** Without what may be a secret: credentials and query. */
export function publicUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** Fluentd's or Fluent Bit's HTTP input. It is built on `node:http`, since `fetch` cannot send `Expect: 100-continue`. */
export class Collector {
  readonly #settings: Settings;
  readonly #agents: Record<"http" | "https", http.Agent>;

  constructor(settings: Settings) {
    const limit = settings["fluentd-max-connections"];
    const pooling = { keepAlive: true, maxSockets: limit >= 1 ? limit : 2 * settings.concurrency };
    this.#settings = settings;
    this.#agents = {
      http: new http.Agent(pooling),
      https: new https.Agent({ ...pooling, ...loadTlsFiles(settings, "fluentd") }),
    };
  }

  /** Of a recording, or else of the audit log. */
  urlOf(sid?: string): string {
    return sid === undefined ? this.#settings["fluentd-url"] : `${this.#settings["fluentd-session-url"]}.${sid}.log`;
  }

  /** Undefined once the collector has taken the body. Throws in an outage. */
  async post(url: string, body: string): Promise<Refusal | undefined> {
    const bytes = Buffer.from(body);
    const answer = await this.#exchange(new URL(url), bytes, false).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ECONNRESET" && error.code !== "EPIPE") throw error;
      // Collectors close idle connections. They also hang up on too large a body, and their 413 may then get lost.
      return this.#exchange(new URL(url), bytes, bytes.length > LARGE_BODY_BYTES);
    });
    if (answer.status >= 200 && answer.status < 300) return undefined;
    if (REFUSALS.includes(answer.status)) return answer;
    throw new BusyError(answer.reason, answer.waitMs);
  }

  #exchange(url: URL, body: Buffer, askFirst: boolean): Promise<Answer> {
    const headers = {
      "Content-Type": "application/json",
      "Content-Length": body.length,
      ...(askFirst && { Expect: "100-continue" }),
    };
    const [protocol, agent] = url.protocol === "https:" ? [https, this.#agents.https] : [http, this.#agents.http];
    const timers: NodeJS.Timeout[] = [];
    return new Promise<Answer>((resolve, reject) => {
      const request = protocol.request(url, { method: "POST", headers, agent });
      const sendBody = (): void => void (request.writableEnded || request.end(body));
      timers.push(setTimeout(() => request.destroy(new Error("no answer in 30 s")), EXCHANGE_TIMEOUT_MS));
      request.on("error", reject).on("response", (response) => {
        const status = response.statusCode ?? 0;
        let text = "";
        response.setEncoding("utf8").on("data", (chunk: string) => (text = (text + chunk).slice(0, LONGEST_REASON)));
        response.on("close", () => {
          if (!request.writableEnded) request.destroy();
          const reason = `HTTP ${status} ${text.replace(/\s+/g, " ")}`.trim();
          resolve({ status, reason, waitMs: retryAfterMs(response.headers["retry-after"]) });
        });
      });
      if (askFirst) {
        request.on("continue", sendBody);
        timers.push(setTimeout(sendBody, CONTINUE_TIMEOUT_MS));
      } else sendBody();
    }).finally(() => timers.forEach(clearTimeout));
  }

  close(): void {
    for (const agent of Object.values(this.#agents)) agent.destroy();
  }
}
