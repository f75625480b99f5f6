/**
 * Reads the log in two parts that neither overlap nor leave a gap. History is what had arrived at the first start: it
 * is read by time, a window at a time. All the rest is read by arrival, so that an event with an old time is not missed.
 */
import { ApiError, type ApiRequest } from "@/lib/client/api-client";
import { isoTime } from "@/lib/common/time";
import type { ConsoleLink } from "./console-link";
import { ForwarderError } from "./errors";
import { parsePage, timeOf, type LoggedEvent } from "./event";
import type { Health } from "./health";
import type { Page } from "./pump";
import type { Settings } from "./settings/table";

export interface AuditCursor {
  /** The API's cursor by arrival. While there is history left, it marks where that ends. */
  arrival: string;
  history?: { fromMs: number; window?: { toMs?: number; cursor?: string } };
}

interface ApiPage {
  events: LoggedEvent[];
  cursor: string | null;
  has_more: boolean;
}

const LARGEST_PAGE = 1000;

export class AuditLog {
  constructor(
    private readonly link: ConsoleLink,
    private readonly settings: Settings,
    private readonly health: Health,
  ) {}

  /** The first contact. Credentials that are refused now are a mistake in the set-up, and not an outage. */
  end(): Promise<string> {
    return this.health.insist("read the audit log", async () => {
      try {
        return (await this.#get({ order: "arrival", cursor: "end" })).cursor!;
      } catch (cause) {
        if (!(cause instanceof ApiError) || !["unauthenticated", "forbidden"].includes(cause.code)) throw cause;
        const hint = this.settings["teleport-identity"]
          ? "make an identity with `gatehouse auth sign`, for a user who may list events"
          : "the server's --tls-client-ca must have signed the certificate, for a user who may list events";
        throw new ForwarderError("failed", `the console refuses the forwarder: ${cause.message}; ${hint}`, { cause });
      }
    });
  }

  read(cursor: AuditCursor): Promise<Page<AuditCursor>> {
    return this.health.insist("read the audit log", () => this.#read(cursor));
  }

  async #read({ arrival, history }: AuditCursor): Promise<Page<AuditCursor>> {
    const { batch, "fluentd-batch": perRequest } = this.settings;
    // Whole requests' worth, so that none but the last goes out part empty.
    const size = perRequest > 1 ? perRequest * Math.max(1, Math.floor(LARGEST_PAGE / perRequest)) : batch;
    const limit = Math.min(size, LARGEST_PAGE);
    if (!history) {
      const { events, cursor, has_more } = await this.#get({ order: "arrival", cursor: arrival, limit });
      return { events, next: { arrival: cursor! }, hasMore: has_more };
    }

    const { fromMs, window } = history;
    if (!window) return { events: [], next: { arrival, history: await this.#openWindow(fromMs) }, hasMore: true };
    const bounds = { from: isoTime(fromMs), to: isoTime(window.toMs), until: arrival };
    const { events, cursor } = await this.#get({ order: "oldest", ...bounds, cursor: window.cursor, limit });
    const nextWindow = window.toMs === undefined ? undefined : { fromMs: window.toMs + 1 };
    const rest = cursor ? { fromMs, window: { ...window, cursor } } : nextWindow;
    return { events, next: { arrival, history: rest }, hasMore: true };
  }

  /** It ends a window's length after its first event, so empty stretches cost nothing. The last one has no end. */
  async #openWindow(fromMs: number): Promise<AuditCursor["history"]> {
    const [first] = (await this.#get({ order: "oldest", from: isoTime(fromMs), limit: 1 })).events;
    if (!first) return undefined;
    const toMs = Math.max(fromMs, timeOf(first) ?? Infinity) + this.settings["window-size"] - 1;
    return { fromMs, window: toMs < Date.now() ? { toMs } : {} };
  }

  async #get(query: ApiRequest["query"]): Promise<ApiPage> {
    return parsePage<Omit<ApiPage, "events">>(
      await this.link.text("GET", "/events", { query, signal: this.health.stopping }),
    );
  }
}
