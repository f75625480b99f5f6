import { sessionApiPath } from "@/components/recordings/paths";
import { sizeOf, textOf, type SessionEvent, type TerminalSize } from "@/lib/recording/event";

const WAIT_MS = 20_000;
const RETRY_MS = 1000;

export type Following =
  { state: "connecting" | "catching-up" | "live" | "reconnecting" | "ended" } | { state: "refused"; message: string };

interface Follower {
  apply(change: string | TerminalSize): void;
  report(following: Following): void;
  signal: AbortSignal;
}

/** Plays a session from its start as fast as it arrives. Each request says where it is, so a lost one loses nothing. */
export async function followSession(sid: string, { apply, report, signal }: Follower): Promise<void> {
  const decoder = new TextDecoder();
  let after = -1;
  let waitMs = 0;
  while (!signal.aborted) {
    const response = await fetch(`${sessionApiPath(sid)}/events?data=true&after=${after}&wait_ms=${waitMs}`, {
      signal,
    }).catch(() => undefined);
    const body = (await response?.json().catch(() => undefined)) as
      { events?: SessionEvent[]; more: boolean; live: boolean; error?: { message: string } } | undefined;
    if (signal.aborted) return;
    if (body?.error && response!.status < 500) return report({ state: "refused", message: body.error.message });
    if (!body?.events) {
      report({ state: "reconnecting" });
      waitMs = 0;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      continue;
    }
    for (const event of body.events) {
      const output =
        event.event === "print" && Uint8Array.from(atob(textOf(event, "data")), (byte) => byte.charCodeAt(0));
      const change = output ? decoder.decode(output, { stream: true }) : sizeOf(event);
      if (change) apply(change);
      after = event.ei;
    }
    if (!body.more && !body.live) return report({ state: "ended" });
    report({ state: body.more ? "catching-up" : "live" });
    waitMs = WAIT_MS;
  }
}
