import { hostname } from "node:os";
import { decodeJson } from "@/lib/common/json";
import { isoTime } from "@/lib/common/time";
import { publicUrl } from "./collector";
import type { ConsoleLink } from "./console-link";
import type { Outlet } from "./delivery";
import { messageOf } from "./errors";
import type { Meter } from "./meter";
import { LISTED_SET_ASIDE, LONGEST_REPORTED_TEXT, type ForwarderReport } from "./report";
import type { Progress } from "./state/progress";

const TIMEOUT_MS = 10_000;
const MOST_PROBLEMS = 10;

const clip = (text: string): string => text.slice(0, LONGEST_REPORTED_TEXT);

export interface Observed {
  outlet: Outlet;
  progress: Progress;
  meter: Meter;
  backlog(): { oldestMs: number | undefined; recordings: number };
}

/** Tells the console how the forwarder is doing. */
export class Reporter {
  constructor(
    private readonly link: ConsoleLink,
    private readonly observed: Observed,
  ) {}

  /** Gives the user that the console takes the forwarder for. */
  async send(running = true): Promise<string> {
    const request = { json: this.#report(running), signal: AbortSignal.timeout(TIMEOUT_MS) };
    const answer = await this.link.text("PUT", `/forwarders/${this.observed.progress.saved.id}`, request);
    return (decodeJson(answer) as { user: string }).user;
  }

  /** Forwarding does not depend on it. */
  async trySend(running: boolean): Promise<void> {
    const { settings, health } = this.observed.outlet;
    if (settings["dry-run"]) return;
    await this.send(running).catch((error: unknown) => health.log("debug", `cannot report: ${messageOf(error)}`));
  }

  #report(running: boolean): ForwarderReport {
    const { outlet, progress, meter, backlog } = this.observed;
    const { oldestMs, recordings } = backlog();
    const { position, deliveredAtMs } = progress.saved;
    const ids = outlet.setAside.ids();
    const sample = [...outlet.setAside.read(ids.slice(0, LISTED_SET_ASIDE))];
    return {
      host: hostname(),
      destination: clip(publicUrl(outlet.collector.urlOf())),
      running,
      cursor: position!.cursor.arrival,
      behind_since: isoTime(oldestMs ?? position!.cursor.history?.fromMs),
      delivered_at: isoTime(deliveredAtMs),
      delivered: meter.total,
      per_second: meter.perSecond(),
      recordings_waiting: recordings,
      set_aside: ids.length,
      set_aside_sample: sample.map(({ type, reason, at }) => ({ type: clip(type), reason, at })),
      problems: outlet.health.problems.slice(0, MOST_PROBLEMS).map(clip),
    };
  }
}
