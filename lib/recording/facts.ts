import { isRecord } from "@/lib/resources/value";
import { SessionClock } from "./clock";
import type { Damage } from "./damage";
import { instantOf, isPrint, textOf, textsOf, type SessionEvent } from "./event";
import type { SessionKind } from "./kinds";

/** What a recording says about its session. */
export interface SessionFacts {
  /** The name that Teleport stores it under: for an app, the chunk's id. Empty if no event has one. */
  id: string;
  kind: SessionKind;
  user: string;
  /** The host, pod, database, app or desktop. */
  target: string;
  labels: Record<string, string>;
  startedAt?: Date;
  durationMs: number;
  outputBytes: number;
  /** What `session` means in a `where`: the end event, filled in from the others where it is absent or says less. */
  session: Record<string, unknown>;
  /** Present if the session should have an end event, and has none. */
  unfinished?: Damage;
}

/** An asciicast without a timestamp counts from 1970. */
const EARLIEST_START_MS = Date.UTC(1971, 0);
const OPENING = /^(session\.start|(db|app|windows\.desktop|linux\.desktop)\.session\.start|app\.session\.chunk)$/;
export const CLOSING = /^((db|app|windows\.desktop|linux\.desktop)\.)?session\.end$/;

export function kindOf(event: SessionEvent): SessionKind | undefined {
  const name = event.event;
  if (name.startsWith("db.")) return "db";
  if (name.startsWith("app.")) return "app";
  if (name.includes("desktop.")) return "desktop";
  if (event.kubernetes_cluster || event.proto === "kube") return "k8s";
  return name === "print" || name === "resize" || name.startsWith("session.") ? "ssh" : undefined;
}

function targetOf(kind: SessionKind, session: Record<string, unknown>): string {
  const first = (...fields: string[]): string => fields.map((field) => textOf(session, field)).find(Boolean) ?? "";
  if (kind === "db") return first("db_service", "db_uri");
  if (kind === "app") return first("app_name", "app_public_addr", "app_uri");
  if (kind === "desktop") return first("desktop_name", "desktop_addr");
  if (kind !== "k8s") return first("server_hostname", "server_id", "addr.local");
  return ["cluster", "pod_namespace", "pod_name"]
    .map((part) => first(`kubernetes_${part}`))
    .filter(Boolean)
    .join("/");
}

const LABEL_FIELDS: Record<SessionKind, string> = {
  ssh: "server_labels",
  k8s: "kubernetes_labels",
  db: "db_labels",
  app: "app_labels",
  desktop: "desktop_labels",
  unknown: "server_labels",
};

/** Gathers the facts as the events go by. */
export class FactFinder {
  readonly #clock = new SessionClock();
  readonly #participants = new Set<string>();
  #kind: SessionKind | undefined;
  #first: SessionEvent | undefined;
  #opening: SessionEvent | undefined;
  #closing: SessionEvent | undefined;
  #sid = "";
  #startMs: number | undefined;
  #durationMs = 0;
  #outputBytes = 0;

  add(event: SessionEvent): void {
    this.#durationMs = Math.max(this.#durationMs, this.#clock.place(event));
    this.#startMs ??= instantOf(event.time);
    if (this.#kind === undefined || (this.#kind === "ssh" && event.kubernetes_cluster)) this.#kind = kindOf(event);
    if (isPrint(event)) return void (this.#outputBytes += event.output.length);
    if (event.event === "desktop.recording") return;
    this.#first ??= event;
    this.#sid ||= textOf(event, "sid");
    if (OPENING.test(event.event)) this.#opening ??= event;
    if (CLOSING.test(event.event)) this.#closing = event;
    if (event.event === "session.join") this.#participants.add(textOf(event, "user"));
  }

  get kind(): SessionKind | undefined {
    return this.#kind;
  }

  /** An app's chunk is the one kind of recording that is whole without an end event. */
  get unfinished(): Damage | undefined {
    const withoutTerminal = this.#opening?.event === "session.start" && !this.#opening.size && this.#outputBytes === 0;
    if (this.#closing || this.#kind === "app" || this.#kind === undefined) return undefined;
    const message = withoutTerminal
      ? "There is no end event and no output: Teleport records only the start of a command that runs without a terminal."
      : "There is no end event, so the session may have gone on after the last thing shown.";
    return { code: "no-end", message };
  }

  get facts(): SessionFacts {
    const kind = this.#kind ?? "unknown";
    const stated = Object.entries(this.#closing ?? {}).filter(([, value]) => value !== "" && value !== null);
    const session: Record<string, unknown> = { ...(this.#opening ?? this.#first), ...Object.fromEntries(stated) };
    // The session belongs to whoever opened it.
    const user = textOf(this.#opening ?? {}, "user") || textOf(session, "user");
    if (textsOf(session, "participants").length === 0) {
      session.participants = [...new Set([user, ...this.#participants])].filter(Boolean);
    }
    const labels = session[LABEL_FIELDS[kind]];
    return {
      id: kind === "app" ? textOf(session, "session_chunk_id") : textOf(session, "sid") || this.#sid,
      kind,
      user,
      target: targetOf(kind, session),
      labels: Object.fromEntries(
        Object.entries(isRecord(labels) ? labels : {}).map(([key, value]) => [key, String(value)]),
      ),
      startedAt:
        this.#startMs !== undefined && this.#startMs >= EARLIEST_START_MS ? new Date(this.#startMs) : undefined,
      durationMs: this.#durationMs,
      outputBytes: this.#outputBytes,
      session,
      unfinished: this.unfinished,
    };
  }
}
