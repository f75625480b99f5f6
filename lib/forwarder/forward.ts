import { setMaxListeners } from "node:events";
import { isLoopback } from "@/lib/common/urls";
import { AuditLog, type AuditCursor } from "./audit-log";
import { AutoLock } from "./auto-lock";
import { Collector, publicUrl } from "./collector";
import { ConsoleLink } from "./console-link";
import { Delivery, type Outlet } from "./delivery";
import { ForwarderError, messageOf } from "./errors";
import { timeOf } from "./event";
import { Health, type Log } from "./health";
import { Meter } from "./meter";
import { Pump, type Stream } from "./pump";
import { Recordings } from "./recordings";
import { REPORT_EVERY_MS } from "./report";
import { Reporter } from "./reporter";
import type { Settings } from "./settings/table";
import { openStateDirectory } from "./state/directory";
import { Progress } from "./state/progress";
import { SetAside } from "./state/set-aside";

export interface Surroundings {
  log: Log;
  /** Takes what a dry run would have sent. */
  print(body: string): void;
  /** Requests that are under way get their answers first, so a stop repeats nothing. */
  signal: AbortSignal;
  /** The start time of a first run that is given none. */
  startedAtMs: number;
}

function wantsType(settings: Settings, type: string): boolean {
  return !settings["skip-event-types"].includes(type) && (settings.types.length === 0 || settings.types.includes(type));
}

/** One run: the audit log's pump, and the chores beside it. The first fault in any of them ends them all. */
class Run {
  readonly #stop = new AbortController();
  readonly #chores: Promise<void>[] = [];
  readonly #meter = new Meter();
  readonly #health: Health;
  readonly #progress: Progress;
  readonly #outlet: Outlet;
  readonly #recordings: Recordings;
  readonly #reporter: Reporter;
  readonly #autoLock: AutoLock | undefined;
  #pump: Pump<AuditCursor> | undefined;
  #fault: unknown;

  constructor(
    private readonly settings: Settings,
    private readonly link: ConsoleLink,
    collector: Outlet["collector"],
    statePath: string,
    { log, signal, startedAtMs }: Surroundings,
  ) {
    setMaxListeners(0, this.#stop.signal);
    if (signal.aborted) this.#stop.abort();
    signal.addEventListener("abort", () => this.#stop.abort());
    const health = (this.#health = new Health(log, this.#stop.signal));
    const progress = (this.#progress = new Progress(statePath, settings["start-time"], startedAtMs));
    const onDelivered = (count: number): void => {
      this.#meter.add(count);
      progress.saved.deliveredAtMs = Date.now();
    };
    this.#outlet = { settings, collector, setAside: new SetAside(statePath), health, onDelivered };
    this.#recordings = new Recordings(statePath, link, this.#outlet, this.#fail);
    this.#reporter = new Reporter(link, {
      outlet: this.#outlet,
      progress,
      meter: this.#meter,
      backlog: () => ({
        oldestMs: this.#pump?.oldest && timeOf(this.#pump.oldest),
        recordings: this.#recordings.waiting,
      }),
    });
    if (settings["lock-enabled"]) {
      this.#autoLock = new AutoLock(statePath, settings, link, health, () => this.#reporter.send());
    }
  }

  async toTheEnd(): Promise<void> {
    await this.#follow().catch(this.#fail);
    this.#stop.abort();
    await Promise.all([...this.#chores, this.#recordings.idle(), this.#writeLocks()]);
    if (this.#pump) await this.#reporter.trySend(false);
    if (this.#fault) throw this.#fault;
    this.#health.log(
      "info",
      `stopped; events sent: ${this.#meter.total}, set aside: ${this.#outlet.setAside.ids().length}`,
    );
  }

  readonly #fail = (error: unknown): void => {
    if (!this.#stop.signal.aborted) this.#fault = error;
    this.#stop.abort();
  };

  async #follow(): Promise<void> {
    const { settings } = this;
    if (settings["teleport-refresh-enabled"]) this.#every(settings["teleport-refresh-interval"], () => this.#refresh());
    const pump = (this.#pump = await this.#openPump());
    this.#health.log("info", `forwarding from ${settings["teleport-addr"]} to ${publicUrl(settings["fluentd-url"])}`);
    this.#every(REPORT_EVERY_MS, () => this.#reporter.trySend(true));
    this.#every(REPORT_EVERY_MS, () => this.#writeLocks());
    this.#every(REPORT_EVERY_MS, () => this.#recordings.startDue());

    for (;;) {
      if (!(await pump.drain())) continue;
      if (settings["exit-on-last-event"]) break;
      await this.#health.pause(settings.timeout);
    }
    await Promise.all([this.#recordings.idle(), this.#writeLocks()]);
    if (this.#autoLock?.owed) {
      throw new ForwarderError("failed", "a lock is still to be written; the role needs create and update on lock");
    }
  }

  async #openPump(): Promise<Pump<AuditCursor>> {
    const log = new AuditLog(this.link, this.settings, this.#health);
    const { startTimeMs, isProven } = this.#progress.saved;
    const delivery = new Delivery(this.#outlet, { isProven });
    const stream: Stream<AuditCursor> = {
      read: (cursor) => log.read(cursor),
      wants: (event) =>
        wantsType(this.settings, event.fields.event) &&
        (Date.now() >= startTimeMs || (timeOf(event) ?? 0) >= startTimeMs),
      onRead: (events) => {
        if (this.#autoLock?.notice(events)) void this.#writeLocks();
      },
      onSent: (events) => this.#recordings.notice(events),
      save: (position) => this.#progress.save({ position, isProven: delivery.isProven }),
    };
    return new Pump(stream, delivery, this.#progress.resume(await log.end()));
  }

  async #writeLocks(): Promise<void> {
    await this.#autoLock?.writeOwed().catch(this.#fail);
  }

  async #refresh(): Promise<void> {
    try {
      await this.link.reload();
      this.#health.clear(this.link);
    } catch (error) {
      this.#health.raise(this.link, `${messageOf(error)}; the credentials read earlier stay in use`);
    }
  }

  #every(intervalMs: number, chore: () => unknown): void {
    const repeat = async (): Promise<void> => {
      for (;;) {
        await chore();
        await this.#health.pause(intervalMs);
      }
    };
    this.#chores.push(repeat().catch(this.#fail));
  }
}

function warnings(settings: Settings): string[] {
  const isPlain = (url: string): boolean => url.startsWith("http:") && !isLoopback(new URL(url).hostname);
  const urls = [settings["teleport-addr"], settings["fluentd-url"], settings["fluentd-session-url"]].map(publicUrl);
  const isBlind = settings["lock-enabled"] && !wantsType(settings, "user.login");
  return [
    ...urls.filter(isPlain).map((url) => `${url} is plain http, so all that goes there is unencrypted`),
    ...(isBlind ? ["the type filters leave out user.login, so nobody will be locked"] : []),
  ];
}

/** Forwards until the signal aborts or, if the settings say so, until nothing is left. */
export async function forward(settings: Settings, surroundings: Surroundings): Promise<void> {
  const link = await ConsoleLink.open(settings);
  const collector = new Collector(settings);
  const rehearsal: Outlet["collector"] = {
    urlOf: (sid) => collector.urlOf(sid),
    post: async (_url, body) => void surroundings.print(body),
  };
  for (const warning of warnings(settings)) surroundings.log("warning", warning);
  const directory = await openStateDirectory(settings);
  try {
    await new Run(settings, link, settings["dry-run"] ? rehearsal : collector, directory.path, surroundings).toTheEnd();
  } finally {
    collector.close();
    directory.release();
  }
}
