import { hash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { decodeJson } from "@/lib/common/json";
import type { RecorderSettings } from "@/lib/recording/upload-protocol";
import { isPassing, RecorderError, type ConsoleLink } from "./link";

/** The console's last word on how to record, kept so that a session can begin during an outage. */
export class KnownSettings {
  readonly #path: string;

  /** `identity` stands for the console and the user together, as a token does. */
  constructor(spoolDir: string, identity: string) {
    this.#path = join(spoolDir, `settings-${hash("sha256", `settings ${identity}`).slice(0, 16)}.json`);
  }

  /** `outage` says why the settings are the remembered ones. */
  async fetch(link: ConsoleLink): Promise<{ settings: RecorderSettings; outage?: Error }> {
    let settings: RecorderSettings;
    try {
      settings = await link.settings();
    } catch (error) {
      if (isPassing(error)) return { settings: await this.#recall(error as Error), outage: error as Error };
      await this.forget();
      throw error;
    }
    // The -sync modes need no disk. Where the others lack one, the spool says so.
    await this.#remember(settings).catch(() => this.forget());
    return { settings };
  }

  /** After a refusal, so that cutting the network is no way around it. */
  async forget(): Promise<void> {
    await rm(this.#path, { force: true }).catch(() => {});
  }

  async #remember(settings: RecorderSettings): Promise<void> {
    const draft = `${this.#path}.${randomUUID()}`;
    await mkdir(dirname(draft), { recursive: true, mode: 0o700 });
    await writeFile(draft, JSON.stringify(settings), { mode: 0o600 });
    await rename(draft, this.#path);
  }

  async #recall(outage: Error): Promise<RecorderSettings> {
    try {
      return decodeJson(await readFile(this.#path, "utf8")) as RecorderSettings;
    } catch {
      throw new RecorderError(`${outage.message}, and there are no settings from an earlier session to go by`, {
        cause: outage,
      });
    }
  }
}
