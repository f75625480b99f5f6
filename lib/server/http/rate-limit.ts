/** Keeps one client from taking up the server. Each replica counts for itself, in memory. */
import type { ServerResponse } from "node:http";
import { TokenBucket } from "limiter";
import { LRUCache } from "lru-cache";
import { ServiceError } from "@/lib/server/errors";
import { describeFailure } from "@/lib/server/failure";

/** Requests a second. The first two are above what one process can answer to a client that waits for its answers. */
export const DEFAULT_RATES = { credential: 1000, sender: 10_000, stranger: 100 };
/** A client may send this many seconds' worth at once, and have as many requests and streams open. */
const BURST_SECONDS = 20;
const MAX_CLIENTS = 50_000;

interface Client {
  bucket: TokenBucket;
  open: number;
}

/** A rate of 0 is no limit. `flag` is what sets it, for the message. */
export class RateLimit {
  readonly #clients = new LRUCache<string, Client>({ max: MAX_CLIENTS });

  constructor(
    private readonly perSecond: number,
    private readonly flag: string,
  ) {}

  remembers(key: string): boolean {
    return this.#clients.has(key);
  }

  /** Counts a request against a client. Returns false if it has refused the request. */
  admit(key: string, response: ServerResponse): boolean {
    const client = this.#clientOf(key);
    const { bucketSize } = client.bucket;
    if (this.perSecond === 0) return true;
    if (client.open >= bucketSize) return this.#refuse(response, `${bucketSize} open at once`);
    if (!client.bucket.tryRemoveTokens(1)) return this.#refuse(response, `${this.perSecond} a second`);
    // No `close` would come for a response that has lost its connection, or that is pipelined and may never get it.
    if (response.socket?.destroyed === false) {
      client.open++;
      response.once("close", () => client.open--);
    }
    return true;
  }

  #clientOf(key: string): Client {
    const known = this.#clients.get(key);
    if (known) return known;
    const bucketSize = this.perSecond * BURST_SECONDS;
    const bucket = new TokenBucket({ bucketSize, tokensPerInterval: this.perSecond, interval: "second" });
    bucket.content = bucketSize;
    const client = { bucket, open: 0 };
    this.#clients.set(key, client);
    return client;
  }

  #refuse(response: ServerResponse, limit: string): false {
    const message = `too many requests: the limit is ${limit} (${this.flag}); try again in a moment`;
    const { status, failure } = describeFailure(new ServiceError("throttled", message));
    // At any rate, a second is enough to earn the next request.
    response.writeHead(status, { "Content-Type": "application/json", "Cache-Control": "no-store", "Retry-After": "1" });
    response.end(JSON.stringify({ error: failure }));
    return false;
  }
}

/** For those who have not shown who they are. */
export function strangersLimit(perSecond = DEFAULT_RATES.stranger): RateLimit {
  return new RateLimit(perSecond, "--anonymous-rate-limit");
}
