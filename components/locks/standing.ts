/** Whether the person at this browser is locked out. */
import { decodeJson } from "@/lib/common/json";
import type { WatchEvents } from "@/lib/locks/watch-events";
import type { Standing } from "@/lib/server/web/standing";

const STREAM = "/api/v1/locks/watch?self=true";
const ASK_AGAIN_MS = 1000;

/** Undefined if the server does not say. */
async function ask(): Promise<Standing | undefined> {
  try {
    const response = await fetch("/locked/standing");
    return response.ok ? ((await response.json()) as Standing) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Reports each change until the function that it returns is called. A browser opens only six connections to a server,
 * so a tab that is out of sight holds none, and catches up when it is shown.
 */
export function watchStanding(report: (standing: Standing) => void, { locked }: { locked: boolean }): () => void {
  let source: EventSource | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let round = 0;

  function rest(): void {
    round++;
    source?.close();
    clearTimeout(timer);
  }

  function listen(): void {
    source = new EventSource(STREAM);
    source.addEventListener("refused", ({ data }: MessageEvent<string>) => {
      const { code, message } = decodeJson(data) as WatchEvents["refused"];
      if (code === "locked") report({ state: "locked", message });
    });
    // An EventSource does not tell why it was turned away.
    source.addEventListener("error", () => {
      rest();
      timer = setTimeout(() => void look(), ASK_AGAIN_MS);
    });
  }

  async function look(): Promise<void> {
    const mine = round;
    const standing = await ask();
    if (mine !== round) return;
    if (standing) report(standing);
    if (standing?.state === "free") listen();
    else if (standing?.state !== "signed-out") timer = setTimeout(() => void look(), ASK_AGAIN_MS);
  }

  function onVisibilityChange(): void {
    rest();
    if (!document.hidden) void look();
  }

  if (locked) void look();
  else if (!document.hidden) listen();
  document.addEventListener("visibilitychange", onVisibilityChange);
  return () => {
    rest();
    document.removeEventListener("visibilitychange", onVisibilityChange);
  };
}
