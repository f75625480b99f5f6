import { join } from "node:path";
import { ApiError } from "@/lib/client/api-client";
import { quote } from "@/lib/resources/diagnostic";
import type { ConsoleLink } from "./console-link";
import { messageOf } from "./errors";
import { digestOf, type LoggedEvent } from "./event";
import { FailedLogins, isFailedLogin, type DueLock, type Tally } from "./failed-logins";
import type { Health } from "./health";
import type { Settings } from "./settings/table";
import { Checkpoint } from "./state/files";

const LONGEST_USER = 512;

function lockResource({ user, expiresAtMs }: DueLock): object {
  const suffix = /^[\w.@+-]{1,200}$/.test(user) ? user : digestOf(user);
  return {
    kind: "lock",
    version: "v2",
    metadata: { name: `event-handler-auto-lock-${suffix}` },
    spec: {
      target: { user },
      message: "User is locked due to too many failed login attempts",
      expires: expiresAtMs && new Date(expiresAtMs).toISOString(),
    },
  };
}

/** Locks are owed on disk until the console has them, so one that cannot be written holds up no event and is not lost. */
export class AutoLock {
  readonly #checkpoint: Checkpoint<{ tallies: [string, Tally][]; owed: DueLock[] }>;
  readonly #logins: FailedLogins;
  readonly #owed: Map<string, DueLock>;
  #writing: Promise<void> = Promise.resolve();

  constructor(
    statePath: string,
    private readonly settings: Settings,
    private readonly link: ConsoleLink,
    private readonly health: Health,
    /** Whom the forwarder runs as. */
    private readonly ownUser: () => Promise<string>,
  ) {
    this.#checkpoint = new Checkpoint(join(statePath, "failed-logins.json"));
    const saved = this.#checkpoint.load();
    this.#logins = new FailedLogins(settings, new Map(saved?.tallies));
    this.#owed = new Map(saved?.owed.map((lock) => [lock.user, lock]));
  }

  get owed(): number {
    return this.#owed.size;
  }

  /** True if a lock has become due. */
  notice(events: readonly LoggedEvent[]): boolean {
    const failures = events.filter((event) => isFailedLogin(event) && String(event.fields.user).length <= LONGEST_USER);
    const due = failures.flatMap((event) => this.#logins.count(event, Date.now()) ?? []);
    for (const lock of due) this.#owed.set(lock.user, lock);
    if (failures.length > 0) this.#save();
    return due.length > 0;
  }

  /** Tries each lock that is owed, once. */
  writeOwed(): Promise<void> {
    return (this.#writing = this.#writing.then(async () => {
      if (this.#owed.size === 0) return;
      let problem: string | undefined;
      for (const lock of [...this.#owed.values()]) {
        try {
          await this.#write(lock);
          if (this.#owed.get(lock.user) === lock) this.#owed.delete(lock.user);
        } catch (error) {
          if (this.health.stopping.aborted) break;
          problem ??= `cannot lock ${quote(lock.user)}, and will keep trying: ${messageOf(error)}`;
        }
      }
      this.#save();
      if (problem) this.health.raise(this, problem);
      else this.health.clear(this);
    }));
  }

  async #write(lock: DueLock): Promise<void> {
    const { log, stopping } = this.health;
    const user = quote(lock.user);
    if ((lock.expiresAtMs ?? Infinity) <= Date.now()) return;
    if (this.settings["dry-run"]) return log("info", `would lock ${user}`);
    // Or anyone could stop the forwarding by mistyping a password.
    if (lock.user === (await this.ownUser()))
      return log("warning", `${user} is the forwarder's user, and is not locked`);
    try {
      await this.link.text("POST", "/resources", {
        query: { force: true },
        json: lockResource(lock),
        signal: stopping,
      });
      log("info", `locked ${user} after ${this.settings["lock-failed-attempts-count"]} failed logins`);
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "invalid")) throw error;
      log("warning", `no lock can name ${user}: ${error.message}`);
    }
  }

  #save(): void {
    this.#checkpoint.save({ tallies: [...this.#logins.tallies], owed: [...this.#owed.values()] });
  }
}
