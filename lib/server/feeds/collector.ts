/** Stands where Fluentd would, for Teleport's event handler. It has a port of its own, which serves nothing else. */
import { timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { storeLog } from "@/lib/server/audit/import";
import { MAX_EVENT_BYTES } from "@/lib/server/audit/limits";
import { SetAside } from "@/lib/server/audit/set-aside";
import { digest } from "@/lib/server/auth/secrets";
import { ServiceError } from "@/lib/server/errors";
import { describeFailure } from "@/lib/server/failure";
import type { RateOptions } from "@/lib/server/http/admission";
import { clientAddress, networkOf } from "@/lib/server/http/client-address";
import { verifiedCertificate } from "@/lib/server/http/client-certificate";
import { listen, type ListenOptions } from "@/lib/server/http/listener";
import { observe } from "@/lib/server/http/observe";
import { DEFAULT_RATES, RateLimit, strangersLimit } from "@/lib/server/http/rate-limit";
import { groupingWrites } from "@/lib/server/store/grouped-writes";
import type { Store } from "@/lib/server/store/store";
import { collectEvent } from "./collect";

const SECRET = /^[\w-]{32,}$/;
/** The handler glues `.<session id>.log` to its session URL. */
const PATH = /^\/ingest\/(?:([^/]+)\/)?(?:events\.log|session\.([^/]+)\.log)$/;

export interface CollectorOptions extends ListenOptions, RateOptions {
  secret?: string;
}

export interface Collector {
  url: string;
  /** How things stand. Throws if the last event could not be stored. */
  status(): string;
  close(): Promise<void>;
}

function passwordOf({ headers: { authorization = "" } }: IncomingMessage): string | undefined {
  const [, encoded] = /^Basic (.+)$/i.exec(authorization) ?? [];
  return (
    encoded &&
    Buffer.from(encoded, "base64")
      .toString()
      .replace(/^[^:]*:/, "")
  );
}

/** Where both a secret and an authority are set, both are demanded. */
function authenticate(request: IncomingMessage, inPath: string | undefined, { secret, tls }: CollectorOptions): void {
  if (tls?.clientCaFile) {
    const certificate = verifiedCertificate(request);
    if (!certificate || certificate.expiresAtMs <= Date.now()) {
      throw new ServiceError("unauthenticated", "a client certificate from the collector's authority is needed");
    }
  }
  const given = inPath ?? passwordOf(request) ?? "";
  if (secret && !timingSafeEqual(Buffer.from(digest(given)), Buffer.from(digest(secret)))) {
    throw new ServiceError("unauthenticated", "the URL lacks the collector's secret");
  }
}

/** The session that a sender's request is about, if any. Throws unless it is from a sender. */
function destinationOf(request: IncomingMessage, options: CollectorOptions): string | undefined {
  const match = PATH.exec(request.url!.split("?")[0]!);
  if (!match || request.method !== "POST") {
    throw new ServiceError("not_found", "POST to /ingest/events.log, or to /ingest/session.<session id>.log");
  }
  authenticate(request, match[1], options);
  return match[2];
}

/** Reads to the end even of a body that is too large, as the handler must hear a 200 for that too. */
async function startOfBody(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if (size < MAX_EVENT_BYTES) chunks.push(chunk);
    size += chunk.length;
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

const listenFor = (options: CollectorOptions): ReturnType<typeof listen> =>
  listen({ ...options, portFlag: "--ingest-port" });

/** Throws as `startCollector` would for its port or its certificates, and takes no event. */
export async function tryCollectorPort(options: CollectorOptions): Promise<void> {
  const { server } = await listenFor(options);
  server.close().closeAllConnections();
}

export async function startCollector(store: Store, options: CollectorOptions): Promise<Collector> {
  if (options.secret === undefined && !options.tls?.clientCaFile) {
    throw new ServiceError(
      "invalid",
      "the collector needs --ingest-ca or GATEHOUSE_INGEST_SECRET, or anyone could add events",
    );
  }
  if (options.secret !== undefined && !SECRET.test(options.secret)) {
    throw new ServiceError(
      "invalid",
      "GATEHOUSE_INGEST_SECRET must be 32 or more letters, digits, - and _; try `openssl rand -hex 32`",
    );
  }
  const setAside = new SetAside(store.dataDir);
  // The handler posts over many connections, which can share each wait for the disk.
  const shared = groupingWrites(store, 0);
  const senders = new RateLimit(options.rateLimit ?? DEFAULT_RATES.sender, "--ingest-rate-limit");
  const strangers = strangersLimit(options.anonymousRateLimit);
  let [received, rejected] = [0, 0];
  let failure: Error | undefined;

  /** Gives the number of events that were of no use. They are no failure: a refusal would block all that follow. */
  async function keep(request: IncomingMessage, sid: string | undefined): Promise<number> {
    if (sid === undefined) return (await storeLog(shared, request, setAside, { fed: true })).rejected;
    const text = await startOfBody(request);
    if (await collectEvent(shared, sid, text)) return 0;
    await setAside.add([{ text }]);
    return 1;
  }

  async function receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const client = networkOf(clientAddress(request));
    let sid: string | undefined;
    try {
      sid = destinationOf(request, options);
    } catch (refusal) {
      if (strangers.admit(client, response)) throw refusal;
      return;
    }
    if (!senders.admit(client, response)) return;
    const useless = await keep(request, sid).catch((error: Error) => {
      // A sender that went away will send it again.
      if (request.readableAborted && !request.complete) throw new ServiceError("invalid", "the body was cut off");
      throw (failure = error);
    });
    failure = undefined;
    received++;
    rejected += useless;
  }

  const { server, url } = await listenFor(options);
  const underWay = new Set<Promise<void>>();
  server.on("request", (request, response) => {
    // A line for each event would be a second audit log.
    const answered = observe(request, response, { route: "/ingest/*", routine: true }, () =>
      receive(request, response).then(
        () => void response.end(),
        (error: unknown) => {
          const { status, failure } = describeFailure(error);
          response.writeHead(status, { "content-type": "text/plain", connection: "close" }).end(`${failure.message}\n`);
        },
      ),
    );
    underWay.add(answered);
    void answered.then(() => underWay.delete(answered));
  });

  return {
    url: url.origin,
    status() {
      if (failure) throw failure;
      const aside = rejected > 0 ? ` Set aside in ${setAside.path ?? "no file, being empty"}: ${rejected}.` : "";
      return `Events received since the server started: ${received}.${aside}`;
    },
    async close() {
      // Whatever is cut off here has had no 200, and is sent again.
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await Promise.all([closed, ...underWay]);
    },
  };
}
