import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { digestOf, type LoggedEvent } from "@/lib/forwarder/event";
import { readJsonFile, replaceFile } from "./files";

export interface RefusedEvent {
  id: string;
  at: string;
  type: string;
  reason: string;
  /** The recording that it belongs to, unless it is of the audit log. */
  sid?: string;
  json: string;
}

/** A file for each refused event, so that they can be listed and sent again while the forwarder runs. */
export class SetAside {
  readonly #folder: string;

  constructor(statePath: string) {
    this.#folder = join(statePath, "set-aside");
  }

  /** Gives the file's path. The same event again, after a crash, takes the same file. */
  add({ json, fields }: LoggedEvent, reason: string, sid?: string): string {
    const id = digestOf(`${sid} ${json}`);
    const refused: RefusedEvent = { id, at: new Date().toISOString(), type: fields.event, reason, sid, json };
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    replaceFile(this.#pathOf(id), JSON.stringify(refused));
    return this.#pathOf(id);
  }

  ids(): string[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : [];
    return names.flatMap((name) => /^(\w+)\.json$/.exec(name)?.[1] ?? []);
  }

  *read(ids = this.ids()): Generator<RefusedEvent> {
    for (const id of ids) {
      const refused = readJsonFile<RefusedEvent>(this.#pathOf(id));
      if (refused) yield refused;
    }
  }

  remove(id: string): void {
    rmSync(this.#pathOf(id), { force: true });
  }

  #pathOf(id: string): string {
    return join(this.#folder, `${id}.json`);
  }
}
